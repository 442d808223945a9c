// The options of `lcse eval` for wave vectors, powders, frequencies and form factors.
#pragma once

#include <boost/program_options/options_description.hpp>

#include "evaluation/evaluation.hpp"
#include "formats/options/option_values.hpp"

namespace lcse {

void add_scattering_options(boost::program_options::options_description& description);

WaveVectors wave_vector_options(const OptionValues& values, const Lattice& lattice);

/// The request must have its quantity and wave vectors. Options that do not serve that quantity are refused.
ScatteringRequest scattering_options(const OptionValues& values, const EvalRequest& request, const Lattice& lattice);

}  // namespace lcse
