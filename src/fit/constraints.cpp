// Each equation eliminates one free coupling. Bounds are met by projecting onto each in turn.
#include "fit/constraints.hpp"

#include <cmath>

namespace lcse {

Vector only_coupling(std::size_t coupling, std::size_t couplings) {
  Vector factors(couplings, 0.0);
  factors[coupling] = 1;
  return factors;
}

Constraints::Constraints(std::size_t couplings) {
  for (std::size_t i = 0; i < couplings; ++i) extend();
}

void Constraints::extend() {
  for (Vector& direction : directions_) direction.push_back(0);
  free_.push_back(static_cast<int>(origin_.size()));
  directions_.push_back(only_coupling(origin_.size(), origin_.size() + 1));
  origin_.push_back(0);
}

Vector Constraints::slopes(const Vector& factors) const {
  Vector all;
  for (const Vector& direction : directions_) all.push_back(dot(factors, direction));
  return all;
}

Couplings Constraints::moved(Couplings couplings, const Vector& step) const {
  for (std::size_t i = 0; i < step.size(); ++i) add_scaled(couplings, step[i], directions_[i]);
  return couplings;
}

bool Constraints::fix(const Vector& factors, double value) {
  const Vector slope = slopes(factors);
  int last = static_cast<int>(slope.size()) - 1;
  while (last >= 0 && slope[last] * slope[last] <= 1e-24 * dot(factors, factors)) --last;
  if (last < 0) return false;
  add_scaled(origin_, (value - dot(factors, origin_)) / slope[last], directions_[last]);
  for (int i = 0; i < last; ++i) add_scaled(directions_[i], -slope[i] / slope[last], directions_[last]);
  directions_.erase(directions_.begin() + last);
  free_.erase(free_.begin() + last);
  return true;
}

Couplings Constraints::nearest(const Couplings& couplings) const {
  Couplings result = origin_;
  for (std::size_t i = 0; i < free_.size(); ++i) add_scaled(result, couplings[free_[i]], directions_[i]);
  bool outside = true;
  for (int sweep = 0; sweep < 1000 && outside; ++sweep) {
    outside = false;
    for (const Bound& bound : bounds_) {
      const double value = dot(bound.factors, result);
      const double shift = bound.range.nearest(value) - value;
      if (shift == 0) continue;
      Vector step = slopes(bound.factors);
      const double norm = dot(step, step);
      if (norm == 0) continue;
      for (double& component : step) component *= shift / norm;
      result = moved(result, step);
      outside = outside || std::abs(shift) > 1e-14 * std::abs(value);
    }
  }
  return result;
}

bool Constraints::allow(const Couplings& couplings) const {
  const double slack = 1e-8 * std::sqrt(dot(couplings, couplings));
  Vector change = nearest(couplings);
  add_scaled(change, -1, couplings);
  return dot(change, change) <= slack * slack && std::ranges::all_of(bounds_, [&](const Bound& bound) {
           const double value = dot(bound.factors, couplings);
           return std::abs(bound.range.nearest(value) - value) <= slack;
         });
}

}  // namespace lcse
