// All components of the susceptibility.
#pragma once

#include "evaluation/evaluation.hpp"

namespace lcse {

/// The order of EvalPoint::tensor.
inline constexpr std::array<std::string_view, 6> tensor_components{"xx", "yy", "zz", "xy", "xz", "yz"};

/// Gives each point its tensor. A point is then trusted only if all components are.
void add_tensor(Evaluation& evaluation, const Results& results);

}  // namespace lcse
