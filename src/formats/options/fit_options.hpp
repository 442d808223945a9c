// The options of a fit, which the command line and a job's `fit:` section share.
#pragma once

#include "fit/fit.hpp"
#include "formats/options/series_options.hpp"

namespace lcse {

/// All but the names of the data and of the results file.
boost::program_options::options_description fit_options();

/// Throws InputError for a mistake. The model's spin must not be symbolic.
FitSettings fit_settings(const OptionValues& values, const Model& model);

}  // namespace lcse
