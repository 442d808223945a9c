#include "routes/field/free_spin.hpp"

#include <array>
#include <map>

namespace lcse::field {
namespace {

mpz_class choose(int n, int k) {
  mpz_class value;
  mpz_bin_uiui(value.get_mpz_t(), n, k);
  return value;
}

TanhPolynomial raised(const TanhPolynomial& base, int exponent) {
  TanhPolynomial result = TanhPolynomial::monomial(0);
  for (int i = 0; i < exponent; ++i) result = result * base;
  return result;
}

/// Q^degree / t^singles times the factor where all blocks are plain spins 1/2. Each single end is either one more of
/// those, which gives t, or the mean -t a_1.
TanhPolynomial factor_of_plain_blocks(int twice_spin, int degree, int blocks, int singles) {
  const TanhPolynomial q = splitting_numerator(twice_spin, 0);
  const TanhPolynomial mean = splitting_numerator(twice_spin, 1);
  TanhPolynomial sum;
  for (int means = singles; means >= 0 && blocks + singles - means <= twice_spin; --means) {
    const int atoms = blocks + singles - means;
    TanhPolynomial term = raised(mean, means) * raised(q, degree - means - (atoms == 0 ? 0 : 1));
    if (atoms != 0) term = term * splitting_numerator(twice_spin, atoms);
    sum.add(term, Integer(mpz_class((means % 2 == 0 ? 1 : -1) * choose(singles, means))));
  }
  return sum;
}

}  // namespace

// With n = 2S, U(c) is the sum over r of (-1)^r C(n - r, r) (2c)^(n - 2r), and 1 / c^2 = 1 - t^2. For odd n, a common
// factor 2 is left out.
TanhPolynomial splitting_numerator(int twice_spin, int blocks) {
  TanhPolynomial sum;
  TanhPolynomial sech_power = TanhPolynomial::monomial(0);
  for (int r = 0; twice_spin - 2 * r >= blocks; ++r, sech_power.multiply_by_sech_squared()) {
    const int power = twice_spin - 2 * r;
    mpz_class factor = choose(twice_spin - r, r) << (power - twice_spin % 2);
    for (int i = 0; i < blocks; ++i) factor *= power - i;
    sum.add(sech_power, Integer(r % 2 == 0 ? factor : mpz_class(-factor)));
  }
  return sum;
}

// A plain block of two is the centred one plus t^2 for z z, so pairs of single ends stand in for such blocks.
const TanhPolynomial& splitting_factor(int twice_spin, int degree, int blocks, int singles) {
  thread_local std::map<std::array<int, 4>, TanhPolynomial> known;
  const auto [entry, is_new] = known.try_emplace({twice_spin, degree, blocks, singles});
  if (!is_new) return entry->second;
  TanhPolynomial sum;
  mpz_class pairings = 1;
  for (int pairs = 0; 2 * pairs <= singles; pairings *= 2 * pairs++ + 1) {
    sum.add(factor_of_plain_blocks(twice_spin, degree, blocks + pairs, singles - 2 * pairs),
            Integer(mpz_class(pairings * choose(singles, 2 * pairs))));
  }
  return entry->second = sum * TanhPolynomial::monomial(singles);
}

}  // namespace lcse::field
