#include "observables/series/field_series.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "model/tensor.hpp"

namespace lcse {
namespace {

using Wide = long double;

Wide wide_value(const Rational& number) {
  long exponent = 0;
  const double mantissa = mpf_get_d_2exp(&exponent, mpf_class(number, 128).get_mpf_t());
  return std::ldexp(static_cast<Wide>(mantissa), static_cast<int>(exponent));
}

/// From the powers of u to the products u^j (1 - u)^(degree - j): each step multiplies by u + (1 - u).
std::vector<Wide> in_products(const std::map<int, Rational>& by_power, int degree, Wide factor) {
  std::vector<Rational> exact(degree + 1);
  for (int power = 0; power <= degree; ++power) {
    for (int j = power; j > 0; --j) exact[j] += exact[j - 1];
    if (const auto term = by_power.find(power); term != by_power.end()) exact[power] += term->second;
  }
  std::vector<Wide> row(exact.size());
  std::ranges::transform(exact, row.begin(), [&](const Rational& entry) { return factor * wide_value(entry); });
  return row;
}

/// 1 / w is the sum of C(2S+1, 2j+1) t^(2j) / (2S+1).
std::vector<Wide> inverse_of_w(int twice_spin) {
  std::vector<Wide> terms{1};
  for (int k = 1; k < twice_spin; k += 2) {
    terms.push_back(terms.back() * (twice_spin + 1 - k) * (twice_spin - k) / ((k + 1) * (k + 2)));
  }
  return terms;
}

/// sum += a * b, as far as `sum` goes.
void add_truncated(FieldTaylor& sum, const FieldTaylor& a, const FieldTaylor& b) {
  for (std::size_t n = 0; n < sum.size(); ++n) {
    for (std::size_t k = 0; k <= n; ++k) sum[n] += a[k] * b[n - k];
  }
}

/// series *= constant + slope * (its variable)
void multiply_by_line(FieldTaylor& series, Wide constant, Wide slope) {
  for (std::size_t k = series.size() - 1; k > 0; --k) series[k] = constant * series[k] + slope * series[k - 1];
  series[0] *= constant;
}

/// Horner's rule for the sum of row[j] u^j v^(D - j), in powers of the change in u. The powers of v are given likewise.
FieldTaylor products_around(const std::vector<Wide>& row, Wide u, const std::vector<FieldTaylor>& powers_of_v,
                            int size) {
  FieldTaylor sum(size);
  for (std::size_t k = 0; k < row.size(); ++k) {
    multiply_by_line(sum, u, 1);
    for (int i = 0; i < size; ++i) sum[i] += row[row.size() - 1 - k] * powers_of_v[k][i];
  }
  return sum;
}

/// The powers of the change in u = t^2, in powers of d, from t' = v / 2 and u' = t v = -v'.
std::vector<FieldTaylor> powers_of_change(Wide t_at_b, Wide v_at_b, int size) {
  FieldTaylor t{t_at_b};
  FieldTaylor v{v_at_b};
  FieldTaylor change{0};
  for (int n = 1; n < size; ++n) {
    Wide product = 0;
    for (int k = 0; k < n; ++k) product += t[k] * v[n - 1 - k];
    t.push_back(v.back() / (2 * n));
    v.push_back(-product / n);
    change.push_back(product / n);
  }
  std::vector<FieldTaylor> powers(size, FieldTaylor(size));
  powers[0][0] = 1;
  for (int k = 1; k < size; ++k) add_truncated(powers[k], powers[k - 1], change);
  return powers;
}

Wide whole_power(Wide base, int exponent) {
  Wide result = 1;
  for (; exponent > 0; exponent /= 2, base *= base) result *= exponent % 2 != 0 ? base : 1;
  return result;
}

/// f = q^-power obeys q f' = -power q' f.
FieldTaylor inverse_power(const FieldTaylor& q, int power, int size) {
  FieldTaylor f(size);
  f[0] = 1 / whole_power(q[0], power);
  for (int n = 1; n < size; ++n) {
    for (int k = 1; k <= n; ++k) f[n] -= (power * k + n - k) * q[k] * f[n - k];
    f[n] /= n * q[0];
  }
  return f;
}

/// One spin that has no couplings. Its levels are counted from the lowest, so that all is well conditioned for any b.
struct FreeSpin {
  FreeSpin(int twice_spin, double b, int size) : ln_z(size) {
    const double step = std::exp(-std::abs(b));
    FieldTaylor moments(size);  // of the change in Sz, over n!
    double excited = 0;
    double mean = 0;  // it pairs Sz with -Sz, so that it keeps its digits in a small field
    double weight = 1;
    for (int k = 0; k <= twice_spin; ++k, weight *= step) {
      excited += k > 0 ? weight : 0;
      Wide term = weight;
      for (int n = 1; n < size; ++n) moments[n] += term *= std::copysign(k, -b) / n;
      if (2 * k < twice_spin) mean -= (0.5 * twice_spin - k) * weight * std::expm1(-std::abs(b) * (twice_spin - 2 * k));
    }
    const Wide z = 1 + static_cast<Wide>(excited);
    for (int n = 1; n < size; ++n) {
      for (int k = 1; k < n; ++k) ln_z[n] -= k * ln_z[k] * moments[n - k] / n;
      ln_z[n] = (ln_z[n] + moments[n]) / z;
    }
    entropy = std::log1p(excited) - b * static_cast<double>(ln_z[1]);
    ln_z[0] = 0.5 * twice_spin * std::abs(b) + std::log1p(excited);
    ln_z[1] = std::copysign(mean, b) / z;
  }

  FieldTaylor ln_z;
  double entropy;
};

}  // namespace

FieldSeries::FieldSeries(const Series& series, const Model& model)
    : order_(series.order), couplings_(static_cast<int>(model.lattice.couplings.size())) {
  std::map<int, int> sites_by_spin;
  for (const int twice : model.twice_spins()) ++sites_by_spin[twice];
  for (const auto& [twice, sites] : sites_by_spin) {
    kinds_.push_back({twice, sites / static_cast<double>(model.lattice.sites.size()), inverse_of_w(twice)});
  }
  // After the couplings come t, a w for each spin above 1/2, and perhaps sqrt(3).
  const bool has_root = !series.variables.empty() && series.variables.back() == root3_variable();
  using ByPowerOfU = std::map<int, Rational>;
  std::map<std::pair<int, Powers>, std::map<std::pair<Powers, bool>, ByPowerOfU>> sorted;
  for (const auto& [powers, coefficient] : series.terms) {
    const int order = order_of(powers, couplings_);
    if (order > order_) continue;
    Powers of_w(powers.begin() + couplings_ + 1, powers.end() - (has_root ? 1 : 0));
    if (kinds_.front().twice == 1) of_w.insert(of_w.begin(), 0);
    const Powers of_couplings(powers.begin(), powers.begin() + couplings_);
    sorted[{order, of_w}][{of_couplings, has_root && powers.back() != 0}][powers[couplings_] / 2] = coefficient;
  }
  for (const auto& [label, polynomials] : sorted) {
    Group& group = groups_.emplace_back(Group{label.first, label.second, 0, {}});
    for (const auto& entry : polynomials) group.degree = std::max(group.degree, entry.second.rbegin()->first);
    for (const auto& [factors, by_power] : polynomials) {
      group.terms.emplace_back(factors.first,
                               in_products(by_power, group.degree, factors.second ? std::numbers::sqrt3 : 1));
    }
    highest_degree_ = std::max(highest_degree_, group.degree);
  }
}

FieldSeries::Contracted FieldSeries::contract(const Couplings& couplings, double energy) const {
  const CouplingPowers value_of(couplings, couplings_, energy, order_);
  Contracted contracted;
  contracted.reserve(groups_.size());
  for (const Group& group : groups_) {
    std::vector<Wide>& sums = contracted.emplace_back(group.degree + 1);
    for (const auto& [of_couplings, row] : group.terms) {
      const double monomial = value_of(of_couplings);
      for (std::size_t j = 0; j < row.size(); ++j) sums[j] += monomial * row[j];
    }
  }
  return contracted;
}

FieldTerms FieldSeries::at(const Contracted& contracted, double b, int size, int growth) const {
  const Wide t = std::tanh(b / 2);
  const Wide u = t * t;
  const Wide v = 1 / std::pow(std::cosh(b / 2), 2);
  FieldTerms terms;  // in powers of the change in u, at first
  for (int n = 0; n <= order_; ++n) terms.emplace_back(size + growth * (order_ - n));
  const int longest = static_cast<int>(terms[0].size());

  std::vector<FieldTaylor> powers_of_v(highest_degree_ + 1, FieldTaylor(longest));
  powers_of_v[0][0] = 1;
  for (int k = 1; k <= highest_degree_; ++k) multiply_by_line(powers_of_v[k] = powers_of_v[k - 1], v, -1);
  std::vector<FieldTaylor> inverses(kinds_.size(), FieldTaylor(longest));
  for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
    for (std::size_t j = kinds_[kind].inverse.size(); j-- > 0; inverses[kind][0] += kinds_[kind].inverse[j]) {
      multiply_by_line(inverses[kind], u, 1);
    }
  }
  for (std::size_t index = 0; index < groups_.size(); ++index) {
    FieldTaylor& sum = terms[groups_[index].order];
    const int length = static_cast<int>(sum.size());
    FieldTaylor product = products_around(contracted[index], u, powers_of_v, length);
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
      const int power = groups_[index].of_w[kind];
      if (power == 0) continue;
      const FieldTaylor before = std::exchange(product, FieldTaylor(length));
      add_truncated(product, before, inverse_power(inverses[kind], power, length));
    }
    for (int k = 0; k < length; ++k) sum[k] += product[k];
  }

  const std::vector<FieldTaylor> change = powers_of_change(t, v, longest);
  for (FieldTaylor& series : terms) {
    for (std::size_t n = series.size() - 1; n > 0; --n) {
      series[n] *= change[n][n];
      for (std::size_t k = 1; k < n; ++k) series[n] += series[k] * change[k][n];
    }
  }
  for (const SpinKind& kind : kinds_) {
    const FieldTaylor free = FreeSpin(kind.twice, b, longest).ln_z;
    for (int k = 0; k < longest; ++k) terms[0][k] += kind.share * free[k];
  }
  return terms;
}

double FieldSeries::free_entropy(double b) const {
  double entropy = 0;
  for (const SpinKind& kind : kinds_) entropy += kind.share * FreeSpin(kind.twice, b, 2).entropy;
  return entropy;
}

double FieldSeries::mean_spin() const {
  double spin = 0;
  for (const SpinKind& kind : kinds_) spin += kind.share * kind.twice / 2;
  return spin;
}

}  // namespace lcse
