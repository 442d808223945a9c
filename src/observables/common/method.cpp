#include "observables/common/method.hpp"

#include <algorithm>
#include <utility>

namespace lcse {

Predicted better_of(Predicted first, Predicted second) {
  if (second.estimate.spread < first.estimate.spread || std::isnan(first.estimate.spread)) std::swap(first, second);
  const double gap = std::abs(first.estimate.value - second.estimate.value) - 3 * second.estimate.spread;
  if (gap > first.estimate.spread) first.add_bias(gap - first.estimate.spread);
  return first;
}

}  // namespace lcse
