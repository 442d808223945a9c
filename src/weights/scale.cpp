#include "weights/scale.hpp"

#include <fmt/format.h>

#include "algebra/combinatorics.hpp"
#include "graphs/multigraph.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

constexpr int orders = max_edges + 2;

// Averaging over orderings divides a weight of order n by at most (n + 1)!, which holds a prime p at most n / (p - 1)
// times; the factors of 2 cancel (see kernel_simd.cpp). A higher spin divides by (2k + 1)!! at a vertex of degree at
// least 2k, and the degrees add up to at most 3n.
mpz_class common_denominator(int order, bool spin_half) {
  mpz_class denominator = 1;
  for (mpz_class prime = 3; prime <= 3 * order + 1; mpz_nextprime(prime.get_mpz_t(), prime.get_mpz_t())) {
    const auto step = static_cast<int>(prime.get_si() - 1);
    for (int power = order / step + (spin_half ? 0 : 3 * order / step); power > 0; --power) denominator *= prime;
  }
  return denominator;
}

// A bound on the summed magnitudes of a weight's coefficients, also summed along a row if it is a matrix. There are 3^n
// assignments of axes, and splitting a vertex of degree d gives at most d!. The recursion is that of the reduce stage.
mpz_class weight_bound(int max_order) {
  std::vector<mpz_class> moments;
  std::vector<mpz_class> reduced;
  mpz_class assignments = 27;
  for (int order = 0; order <= max_order; ++order, assignments *= 3) {
    const mpz_class splittings = Integer(factorials[order + 2]).to_mpz();
    moments.emplace_back(assignments * splittings * splittings * (order + 1));
    reduced.emplace_back(2 * moments[order]);
    for (int part = 1; part < order; ++part)
      reduced[order] += binomials[order][part] * reduced[part] * moments[order - part];
  }
  return reduced.back();
}

}  // namespace

Scale::Scale(Spin spin, int max_order, const mpz_class& sum_bound)
    : spin_(spin), casimir_(spin.twice * (spin.twice + 2)), ratios_(orders), joins_(orders) {
  std::vector<mpz_class> denominators;
  denominators.reserve(orders);
  for (int order = 0; order < orders; ++order) denominators.push_back(common_denominator(order, is_spin_half()));
  for (int a = 0; a < orders; ++a) {
    for (int b = 0; b <= a; ++b) ratios_[a].emplace_back(denominators[a] / denominators[b]);
    for (int b = 0; a + b < orders; ++b)
      joins_[a].emplace_back(denominators[a + b] / denominators[a] / denominators[b]);
  }
  if (spin.is_symbolic()) {
    const mpz_class bound = weight_bound(max_order) * denominators[max_order] * sum_bound;
    digit_bits_ = (mpz_sizeinbase(bound.get_mpz_t(), 2) / 64 + 1) * 64;
    casimir_ = Integer(mpz_class(mpz_class(1) << digit_bits_));
  }
  casimir_powers_ = powers_of_three_ = {1};
  for (int power = 1; power < max_vertices; ++power) {
    casimir_powers_.push_back(casimir_powers_.back() * casimir_);
    powers_of_three_.push_back(powers_of_three_.back() * 3);
  }
}

std::string Scale::name() const {
  return spin_.is_symbolic() ? fmt::format("symbolic{}", digit_bits_) : fmt::format("2S={}", spin_.twice);
}

Integer Scale::with_vertices(const Integer& weight, int from, int to, int vertices) const {
  ensure(from <= to && vertices < max_vertices, "contracting a graph lowers its order");
  Integer raised = weight * ratio(to, from);
  if (is_spin_half() || vertices == 0) return raised;
  return raised.divided_exactly(powers_of_three_[vertices]) * casimir_powers_[vertices];
}

std::vector<Integer> Scale::digits(const Integer& value) const {
  if (!spin_.is_symbolic()) return {value};
  std::vector<Integer> digits;
  for (mpz_class rest = value.to_mpz(); rest != 0;) {
    mpz_class digit;
    mpz_fdiv_r_2exp(digit.get_mpz_t(), rest.get_mpz_t(), digit_bits_);
    if (mpz_tstbit(digit.get_mpz_t(), digit_bits_ - 1) != 0) digit -= casimir_.to_mpz();
    rest = (rest - digit) >> digit_bits_;
    digits.emplace_back(digit);
  }
  return digits;
}

}  // namespace lcse
