// The field that holds the magnetisation fixed while the couplings are turned on.
//
// Free spins have the magnetisation m in some field b = beta h. With x = energy / T, the magnet has it in the field
// b + d(x), where d = d_1 x + d_2 x^2 + ... and d_1 is the mean field of the neighbours. A series in x along that path
// is free of the mean field's pole, which limits one at fixed b.
#pragma once

#include "observables/series/field_series.hpp"

namespace lcse {

class MagnetisationPath {
 public:
  /// From ln Z around b, with at least 2 terms in d at the top order and a growth of 1.
  explicit MagnetisationPath(const FieldTerms& ln_z);

  /// d(x)
  [[nodiscard]] Coefficients shift() const;
  /// A function of x and d as a series in x. Its terms in d must have a growth of 1.
  [[nodiscard]] Coefficients along(const FieldTerms& function) const;

 private:
  FieldTerms powers_;  // [k] is d(x)^k
};

}  // namespace lcse
