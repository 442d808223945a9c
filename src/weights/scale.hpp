// How weights are held as integers, for a given spin.
//
// A weight of order n is stored times a denominator D(n) that suits all of them, with D(a) D(b) dividing D(a + b).
// Operators are s = 2S, and the spin enters through s.s = 4 S(S+1) alone. For a symbolic spin that is set to a power of
// 2 so large that the coefficients of a polynomial in it can be read off as digits, just as 2 c^2 + 7 c at c = 1000 is
// 2 007 000.
#pragma once

#include <string>
#include <vector>

#include "algebra/integer.hpp"
#include "model/spin.hpp"

namespace lcse {

class Scale {
 public:
  /// For a symbolic spin, the digits are wide enough for weights up to `max_order`, summed with integer factors whose
  /// magnitudes add up to `sum_bound`.
  explicit Scale(Spin spin, int max_order = 0, const mpz_class& sum_bound = 1);

  [[nodiscard]] Spin spin() const { return spin_; }
  [[nodiscard]] bool is_spin_half() const { return spin_.twice == 1; }
  /// Tells apart the tables of different spins: "2S=3" or "symbolic320".
  [[nodiscard]] std::string name() const;
  /// s.s
  [[nodiscard]] const Integer& casimir() const { return casimir_; }

  [[nodiscard]] const Integer& denominator(int order) const { return ratio(order, 0); }
  /// D(higher) / D(lower)
  [[nodiscard]] const Integer& ratio(int higher, int lower) const { return ratios_[higher][lower]; }
  /// D(a + b) / (D(a) D(b)), the factor that a product of two weights needs.
  [[nodiscard]] const Integer& join(int a, int b) const { return joins_[a][b]; }

  /// A weight of order `from` as one of order `to`, times s.s / 3 for each of `vertices` vertices of degree 2 or 3.
  [[nodiscard]] Integer with_vertices(const Integer& weight, int from, int to, int vertices) const;

  /// The coefficients of the powers of s.s: just the value unless the spin is symbolic.
  [[nodiscard]] std::vector<Integer> digits(const Integer& value) const;

 private:
  Spin spin_;
  unsigned digit_bits_ = 0;
  Integer casimir_;
  std::vector<Integer> casimir_powers_;
  std::vector<Integer> powers_of_three_;
  std::vector<std::vector<Integer>> ratios_;
  std::vector<std::vector<Integer>> joins_;
};

/// A weight with its order, so that products keep track of their denominator.
struct Scaled {
  Integer value = 1;
  int order = 0;

  void multiply(const Scale& scale, const Integer& factor, int factor_order) {
    value = value * scale.join(order, factor_order) * factor;
    order += factor_order;
  }
};

}  // namespace lcse
