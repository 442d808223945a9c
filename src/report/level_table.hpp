// The output of `lcse eval --quantity levels`.
#pragma once

#include <string>

#include "evaluation/evaluation.hpp"

namespace lcse {

std::string levels_text(const Evaluation& evaluation);
std::string levels_csv(const Evaluation& evaluation);
std::string levels_json(const Evaluation& evaluation);

}  // namespace lcse
