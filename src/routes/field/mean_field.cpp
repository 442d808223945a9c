#include "routes/field/mean_field.hpp"

namespace lcse::field {

// Horner's rule in x D, from the highest k down.
Polynomial with_mean_field(const std::vector<Polynomial>& by_order, const LineTerms& terms) {
  if (terms.shift.empty()) return by_order.back();
  const Variables& variables = terms.variables;
  const int order = static_cast<int>(by_order.size());
  const Polynomial mean = variables.mean(variables.spins().front());
  std::vector<Polynomial> powers{variables.number(1)};  // m^k / k!
  for (int k = 1; k <= order + 1; ++k) powers.push_back(product_of(powers.back(), mean, Rational(1, k)));

  Polynomial sum = product_of(terms.shift, powers[order + 1]);
  for (int k = order - 1; k >= 1; --k) {
    sum = variables.derivative(sum);
    add_product(sum, powers[k], variables.derivative(by_order[order - k - 1]));
    sum = product_of(sum, terms.shift);
  }
  add_terms(sum, by_order.back());
  return sum;
}

}  // namespace lcse::field
