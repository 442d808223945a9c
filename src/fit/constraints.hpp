// Which couplings a fit may try. Fixing, tying and bounding are all conditions on linear combinations of them.
#pragma once

#include <algorithm>
#include <string>

#include "observables/series/numeric_series.hpp"
#include "resummation/linear.hpp"

namespace lcse {

struct Range {
  double lowest = -infinity;
  double highest = infinity;

  [[nodiscard]] bool is_point() const { return lowest == highest; }
  [[nodiscard]] bool contains(double value) const { return lowest <= value && value <= highest; }
  [[nodiscard]] double nearest(double value) const { return std::clamp(value, lowest, highest); }
};

/// dot(factors, couplings) lies in the range.
struct Bound {
  std::string name;
  Vector factors;
  Range range;
};

class Constraints {
 public:
  explicit Constraints(std::size_t couplings = 0);

  /// Appends one more coupling, which is free. Factors that stop short of it count as zero there.
  void extend();
  /// Requires dot(factors, couplings) = value, which leaves one free coupling fewer.
  /// Returns false, and changes nothing, if earlier conditions decide that combination already.
  bool fix(const Vector& factors, double value);
  void bound(const Bound& bound) { bounds_.push_back(bound); }

  /// Keeps the free couplings, sets the others from them, and then moves inside the bounds if that can be done.
  [[nodiscard]] Couplings nearest(const Couplings& couplings) const;
  [[nodiscard]] bool allow(const Couplings& couplings) const;

  /// The indices of the free couplings.
  [[nodiscard]] const std::vector<int>& free() const { return free_; }
  /// How all couplings change with each free one.
  [[nodiscard]] const Vectors& directions() const { return directions_; }
  /// How a combination changes with each free coupling.
  [[nodiscard]] Vector slopes(const Vector& factors) const;
  /// The couplings after a step in the free ones, whatever the bounds.
  [[nodiscard]] Couplings moved(Couplings couplings, const Vector& step) const;
  [[nodiscard]] const std::vector<Bound>& bounds() const { return bounds_; }

 private:
  Couplings origin_;  // where all free couplings are zero
  std::vector<int> free_;
  Vectors directions_;
  std::vector<Bound> bounds_;
};

/// The factors that pick out one coupling.
Vector only_coupling(std::size_t coupling, std::size_t couplings);

}  // namespace lcse
