#include "algebra/polynomial.hpp"

#include <numeric>

namespace lcse {

void add_term(Polynomial& polynomial, const Powers& powers, const Rational& coefficient) {
  if (coefficient == 0) return;
  const auto [term, is_new] = polynomial.try_emplace(powers, coefficient);
  if (!is_new && (term->second += coefficient) == 0) polynomial.erase(term);
}

void add_product(Polynomial& sum, const Polynomial& a, const Polynomial& b, const Rational& factor) {
  Powers powers;
  for (const auto& [left, left_coefficient] : a) {
    const Rational scaled = factor * left_coefficient;
    for (const auto& [right, right_coefficient] : b) {
      powers = left;
      for (std::size_t i = 0; i < powers.size(); ++i) powers[i] += right[i];
      add_term(sum, powers, scaled * right_coefficient);
    }
  }
}

Polynomial product_of(const Polynomial& a, const Polynomial& b, const Rational& factor) {
  Polynomial product;
  add_product(product, a, b, factor);
  return product;
}

void add_terms(Polynomial& sum, const Polynomial& terms, const Rational& factor) {
  for (const auto& [powers, coefficient] : terms) add_term(sum, powers, factor * coefficient);
}

int order_of(const Powers& powers, int couplings) {
  return std::accumulate(powers.begin(), powers.begin() + couplings, 0);
}

}  // namespace lcse
