// Which series a model can have.
#pragma once

#include "model/results.hpp"

namespace lcse {

/// Why this model cannot have one of these series, and the remedy; "" if it can have all.
std::string why_unavailable(const Model& model, const Orders& orders);

}  // namespace lcse
