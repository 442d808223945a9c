// The linked-cluster expansion as textbooks and Hehn, van Well and Troyer (arXiv:1609.01878) give it.
// It shares no algorithm with the program, and is there to check it.
#pragma once

#include "model/results.hpp"

namespace lcse {

/// All three series, for a spin that is not symbolic. The time grows about tenfold with each order.
Results textbook_series(const Model& model, int order);

}  // namespace lcse
