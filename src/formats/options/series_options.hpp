// The options that `lcse eval` and `lcse fit` share: which series to use, and how to sum it.
#pragma once

#include <boost/program_options/options_description.hpp>

#include "formats/options/option_values.hpp"

namespace lcse {

void add_series_options(boost::program_options::options_description& description);

/// The model with the spin that --spin gives to a symbolic one.
Model chosen_model(const OptionValues& values, Model model);

/// The results at that spin, and cut to --order.
Results chosen_results(const OptionValues& values, const Results& results);

PadeOptions pade_options(const OptionValues& values, const Model& model);

/// --tolerance, which is given in per cent, as a fraction.
std::optional<double> tolerance_option(const OptionValues& values);

int thread_count(const OptionValues& values);

}  // namespace lcse
