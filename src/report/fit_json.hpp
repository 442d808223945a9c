// A fit as JSON. docs/fitting.md lists the keys.
#pragma once

#include "report/fit_summary.hpp"

namespace lcse {

std::string fit_json(const Fit& fit, const FitContext& context);

}  // namespace lcse
