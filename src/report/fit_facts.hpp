// What a fit did with its data, in sentences.
#pragma once

#include "fit/fit.hpp"
#include "formats/options/fit_input.hpp"
#include "report/wording.hpp"

namespace lcse {

/// The first curve of which any point is fitted.
std::size_t first_fitted(const Fit& fit);

/// A label and a sentence each: the data, the model, the series, the ranges, the backgrounds.
Rows facts_of(const Fit& fit, const std::vector<DataSource>& sources);

/// What the fit decided by itself, beyond the reach of the series: points that it left out, and terms that it added.
std::vector<std::string> decisions_of(const Fit& fit);

/// Which measurements would tell the first two minima apart, a sentence each.
std::vector<std::string> next_measurements(const Fit& fit);

}  // namespace lcse
