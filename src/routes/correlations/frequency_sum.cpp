#include "routes/correlations/frequency_sum.hpp"

#include "algebra/combinatorics.hpp"
#include "support/limits.hpp"

namespace lcse {

const Rational& bernoulli_weight(int l) {
  // y / (e^y - 1) = sum of b_n y^n, times (e^y - 1) / y, is 1.
  static const std::vector<Rational> b = [] {
    std::vector<Rational> terms(limits::order + 1);
    terms[0] = 1;
    for (int n = 1; n <= limits::order; ++n) {
      for (int k = 0; k < n; ++k) terms[n] -= terms[k] / Integer(factorials[n - k + 1]).to_mpz();
    }
    return terms;
  }();
  return b[2 * static_cast<std::size_t>(l)];
}

FrequencySum::FrequencySum(int order) {
  mpz_class common = 1;
  for (int l = 1; 2 * l <= order; ++l) common = lcm(common, bernoulli_weight(l).get_den());
  for (int l = 1; 2 * l <= order; ++l) numerators_.emplace_back(mpz_class(bernoulli_weight(l) * common));
  denominator_ = Integer(common);
}

Integer FrequencySum::operator()(std::span<const Integer> g) const {
  Integer sum;
  for (std::size_t l = 0; l < g.size(); ++l) sum.add_product(g[l], numerators_[l]);
  return sum.is_zero() ? sum : sum.divided_exactly(denominator_);
}

}  // namespace lcse
