// A fit as one HTML page that needs no other file and runs no script.
#pragma once

#include "evaluation/evaluation.hpp"
#include "report/fit_summary.hpp"

namespace lcse {

/// `scattering` holds S(k) for the first few minima, or nothing.
std::string fit_page(const Fit& fit, const FitContext& context, const std::vector<Evaluation>& scattering);

}  // namespace lcse
