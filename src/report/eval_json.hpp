// Evaluations as JSON.
#pragma once

#include "evaluation/evaluation.hpp"

namespace lcse {

std::string evaluation_json(const Evaluation& evaluation);

}  // namespace lcse
