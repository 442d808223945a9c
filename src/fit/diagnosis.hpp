// The reasons to distrust a finished fit.
#pragma once

#include "fit/fit.hpp"

namespace lcse {

/// One line each, with what to do about it.
std::vector<std::string> diagnose(const Fit& fit, const Objective& objective);

}  // namespace lcse
