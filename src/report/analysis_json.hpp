// Evaluations and fits as JSON.
#pragma once

#include "analysis/evaluation.hpp"
#include "report/fit_summary.hpp"

namespace lcse {

std::string evaluation_json(const Evaluation& evaluation);
std::string fit_json(const Fit& fit, const DataSource& source);

}  // namespace lcse
