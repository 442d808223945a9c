// The options of `lcse eval` that give the model its numbers, and say which moment is measured and in what unit:
// --couplings, --g, --molar, --direction and --tensor.
#pragma once

#include <boost/program_options/options_description.hpp>

#include "evaluation/evaluation.hpp"
#include "formats/options/option_values.hpp"

namespace lcse {

void add_moment_options(boost::program_options::options_description& description);

/// Reads all but --couplings. The request must have its quantity. Returns a warning, or "".
std::string read_moment_options(const OptionValues& values, const Model& model, EvalRequest& request);

/// Reads --couplings, last of all options, since the rest of the request tells whether the names in g need values.
/// Returns a note on the values that came from the job's defaults, or "".
std::string read_couplings(const OptionValues& values, const Model& model, EvalRequest& request);

}  // namespace lcse
