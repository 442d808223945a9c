// The reasons to distrust a finished fit. Causes come before their symptoms.
#pragma once

#include "fit/fit.hpp"

namespace lcse {

/// Sets `warnings`, `beyond_reach` and `implausible_g`.
void add_warnings(Fit& fit, const Linearised& best);

/// Whether the series reaches the data, and whether the model describes them; if not, what it most likely lacks.
void check_description(Fit& fit, const Linearised& best);

/// Whether each curve is what the fit takes it for, and whether its range is safe.
void check_each_curve(Fit& fit, const Objective& best);

/// Why a curve with this limit has no point that is fitted.
const char* why_not_fitted(ColdLimit limit);

void add_warning(Fit& fit, std::string text, std::vector<Remedy> remedies = {});

/// The text, after the name of the curve if the fit has several.
std::string about_curve(const Fit& fit, std::size_t curve, const std::string& text);

}  // namespace lcse
