#include "model/stevens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/terms.hpp"

namespace lcse {
namespace {

/// The factor of x^i y^j z^k, by {i, j, k}.
using Harmonic = std::map<std::array<int, 3>, Surd>;

void add_product(Harmonic& sum, const Harmonic& a, const Harmonic& b) {
  for (const auto& [left, first] : a) {
    for (const auto& [right, second] : b) {
      if (second.is_zero()) continue;
      const std::array powers{left[0] + right[0], left[1] + right[1], left[2] + right[2]};
      sum[powers] = sum[powers] + first * second;
    }
  }
  std::erase_if(sum, [](const auto& term) { return term.second.is_zero(); });
}

Harmonic times_power(Harmonic product, const Harmonic& base, int exponent) {
  for (int i = 0; i < exponent; ++i) add_product(product, std::exchange(product, {}), base);
  return product;
}

/// The factors of z^(k-q), z^(k-q-2) r^2, ... in O_k^q: the q-th derivative of the Legendre polynomial P_k, in the
/// smallest whole numbers. O42 = (7 z^2 - r^2) (x^2 - y^2) has {7, -1}.
std::vector<int> axial_factors(Stevens which) {
  const int k = which.rank;
  const int degree = k - std::abs(which.q);
  std::vector<Rational> factors{1};
  for (int j = 0; degree - 2 * j >= 2; ++j) {
    factors.emplace_back(-factors.back() * (degree - 2 * j) * (degree - 2 * j - 1) / (2 * (j + 1) * (2 * (k - j) - 1)));
  }
  mpz_class denominator = 1;
  for (const Rational& factor : factors) denominator = lcm(denominator, factor.get_den());
  std::vector<int> whole;
  whole.reserve(factors.size());
  for (const Rational& factor : factors)
    whole.push_back(static_cast<int>(Rational(factor * denominator).get_num().get_si()));
  return whole;
}

/// The axial factor times the real part of (x + i y)^q, or for negative q the imaginary part of (x + i y)^-q. Here x,
/// y and z are the components along the columns of `axes`.
Harmonic harmonic_of(Stevens which, const std::array<std::array<Surd, 3>, 3>& axes) {
  const auto along = [&](int axis) -> Harmonic {
    return {{{1, 0, 0}, axes[0][axis]}, {{0, 1, 0}, axes[1][axis]}, {{0, 0, 1}, axes[2][axis]}};
  };
  const auto constant = [](int factor) -> Harmonic { return {{{0, 0, 0}, Surd{factor}}}; };
  const int q = std::abs(which.q);
  Harmonic around;
  for (int j = 0, binomial = 1; j <= q; binomial = binomial * (q - j) / (j + 1), ++j) {
    if ((j % 2 == 1) != (which.q < 0)) continue;
    add_product(around, times_power(constant(j % 4 < 2 ? binomial : -binomial), along(0), q - j),
                times_power(constant(1), along(1), j));
  }
  const Harmonic r_squared{{{2, 0, 0}, Surd{1}}, {{0, 2, 0}, Surd{1}}, {{0, 0, 2}, Surd{1}}};
  Harmonic sum;
  for (int j = 0; const int factor : axial_factors(which)) {
    add_product(sum, times_power(constant(factor), along(2), which.rank - q - 2 * j),
                times_power(around, r_squared, j));
    ++j;
  }
  return sum;
}

/// The polynomials of all operators in the model's own axes.
const std::map<Stevens, Harmonic>& plain_harmonics() {
  static const std::map<Stevens, Harmonic> all = [] {
    std::array<std::array<Surd, 3>, 3> unit;
    for (int axis = 0; axis < 3; ++axis) unit[axis][axis] = Surd{1};
    std::map<Stevens, Harmonic> harmonics;
    for (const int rank : {1, 2, 4, 6}) {
      for (int q = -rank; q <= rank; ++q) harmonics[{rank, q}] = harmonic_of({rank, q}, unit);
    }
    return harmonics;
  }();
  return all;
}

/// The sum of i! j! k! times both factors of x^i y^j z^k. Rotations keep this product, so the operators of one rank
/// are at right angles to each other.
Surd overlap(const Harmonic& a, const Harmonic& b) {
  constexpr std::array factorial{1, 1, 2, 6, 24, 120, 720};
  Surd sum;
  for (const auto& [powers, factor] : a) {
    if (!b.contains(powers)) continue;
    sum =
        sum + factor * b.at(powers) * Surd{factorial.at(powers[0]) * factorial.at(powers[1]) * factorial.at(powers[2])};
  }
  return sum;
}

Surd determinant_of(const std::array<std::array<Surd, 3>, 3>& r) {
  Surd sum;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    sum = sum + r[0][i] * (r[1][j] * r[2][k] + Surd{-1} * r[1][k] * r[2][j]);
  }
  return sum;
}

/// The operator that stands for (x + i y)^q times the axial factor. It raises m by q, and entry n is the one from state
/// n + q to state n. It starts as S+^k, and each commutator with S- lowers q by one and multiplies the leading term,
/// (x + i y)^q z^(k-q), by -2 q.
std::vector<double> raising_entries(Stevens which, int twice_spin) {
  const auto step = [&](int n) { return std::sqrt((n + 1.0) * (twice_spin - n)); };  // <n| S+ |n + 1>
  std::vector<double> entries(twice_spin + 1 - which.rank, 0.0);
  for (int n = 0; n < std::ssize(entries); ++n) {
    for (const int factor : axial_factors(which)) entries[n] += factor;
    for (int i = 0; i < which.rank; ++i) entries[n] *= step(n + i);
  }
  for (int q = which.rank; q > std::abs(which.q); --q) {
    std::vector<double> lowered(entries.size() + 1, 0.0);
    for (int n = 0; n < std::ssize(entries); ++n) {
      lowered[n + 1] -= step(n) * entries[n] / (2 * q);
      lowered[n] += entries[n] * step(n + q - 1) / (2 * q);
    }
    entries = std::move(lowered);
  }
  return entries;
}

}  // namespace

std::string Stevens::key() const { return rank == 1 ? std::string(1, "yzx"[q + 1]) : fmt::format("B{}{}", rank, q); }

std::vector<Stevens> linear_operators() { return {Stevens::along(0), Stevens::along(1), Stevens::along(2)}; }

std::vector<Stevens> crystal_field_operators() {
  std::vector<Stevens> all;
  for (const int rank : {2, 4, 6}) {
    for (int n = 0; n <= 2 * rank; ++n) all.push_back({rank, n % 2 == 1 ? (n + 1) / 2 : -n / 2});
  }
  return all;
}

StevensTerms linear_part(StevensTerms terms) {
  std::erase_if(terms, [](const auto& term) { return term.first.rank != 1; });
  return terms;
}

StevensTerms crystal_field_part(StevensTerms terms) {
  std::erase_if(terms, [](const auto& term) { return term.first.rank == 1; });
  return terms;
}

std::string to_text(const StevensTerms& terms, const std::vector<std::string>& names) {
  std::string text;
  for (const std::vector<Stevens>& operators : {linear_operators(), crystal_field_operators()}) {
    for (const Stevens which : operators) {
      if (terms.contains(which))
        text += (text.empty() ? "" : ", ") + which.key() + ": " + to_text(terms.at(which), names);
    }
  }
  return "{" + text + "}";
}

std::vector<std::vector<std::complex<double>>> stevens_matrix(Stevens which, int twice_spin) {
  std::vector matrix(twice_spin + 1, std::vector<std::complex<double>>(twice_spin + 1));
  if (which.rank > twice_spin) return matrix;
  const int q = std::abs(which.q);
  const std::complex<double> half = which.q < 0 ? std::complex(0.0, -0.5) : std::complex(0.5, 0.0);
  for (int n = 0; const double entry : raising_entries(which, twice_spin)) {
    matrix[n][n + q] += half * entry;
    matrix[n + q][n] += std::conj(half) * entry;
    ++n;
  }
  return matrix;
}

StevensTerms rotated(const StevensTerms& terms, const std::array<std::array<Surd, 3>, 3>& rotation) {
  StevensTerms result;
  for (const auto& [which, form] : terms) {
    const Harmonic image = harmonic_of(which, rotation);
    const Surd sign = which.rank % 2 == 1 ? determinant_of(rotation) : Surd{1};
    for (int q = -which.rank; q <= which.rank; ++q) {
      const Harmonic& target = plain_harmonics().at({which.rank, q});
      add_form(result[{which.rank, q}], sign * overlap(image, target) * reciprocal(overlap(target, target)), form);
    }
  }
  std::erase_if(result, [](const auto& term) { return term.second.empty(); });
  return result;
}

}  // namespace lcse
