#include "analysis/field_series.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <cmath>
#include <map>
#include <numbers>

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

/// A function of u = t^2 and its first two derivatives.
struct WideJet {
  Wide value = 0;
  Wide first = 0;
  Wide second = 0;
};

WideJet polynomial_jet(const std::vector<Wide>& terms, Wide u) {
  WideJet sum;
  for (std::size_t n = terms.size(); n-- > 0;) {
    sum = {sum.value * u + terms[n], sum.first * u + sum.value, sum.second * u + 2 * sum.first};
  }
  return sum;
}

/// Horner's rule for the sum of row[j] u^j v^(D - j), where v = 1 - u.
WideJet products_jet(const std::vector<Wide>& row, Wide u, const Wide* powers_of_v) {
  const int degree = static_cast<int>(row.size()) - 1;
  WideJet sum;
  for (int k = 0; k <= degree; ++k) {
    const Wide term = row[degree - k];
    sum = {sum.value * u + term * powers_of_v[k], sum.first * u + sum.value - term * k * powers_of_v[k - 1],
           sum.second * u + 2 * sum.first + term * (k * (k - 1)) * powers_of_v[k - 2]};
  }
  return sum;
}

Wide whole_power(Wide base, int exponent) {
  Wide result = 1;
  for (; exponent > 0; exponent /= 2, base *= base) result *= exponent % 2 != 0 ? base : 1;
  return result;
}

}  // namespace

// Levels are counted from the lowest. The mean pairs Sz with -Sz, so that it keeps its digits in a small field.
FreeSpin::FreeSpin(int twice_spin, double b) {
  const double size = std::abs(b);
  const double step = std::exp(-size);
  double excited = 0;
  double level = 0;
  double squared = 0;
  double mean = 0;
  double weight = 1;
  for (int k = 0; k <= twice_spin; ++k, weight *= step) {
    excited += k > 0 ? weight : 0;
    level += k * weight;
    squared += k * k * weight;
    if (2 * k < twice_spin) mean -= (0.5 * twice_spin - k) * weight * std::expm1(-size * (twice_spin - 2 * k));
  }
  const double z = 1 + excited;
  level /= z;
  ln_z = {0.5 * twice_spin * size + std::log1p(excited), std::copysign(mean / z, b), squared / z - level * level};
  entropy = std::log1p(excited) + size * level;
}

FieldSeries::FieldSeries(const Series& series, const Model& model) : order_(series.order) {
  std::map<int, int> sites_by_spin;
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) ++sites_by_spin[model.spin_of(site).twice];
  for (const auto& [twice, sites] : sites_by_spin) {
    kinds_.push_back({twice, sites / static_cast<double>(model.lattice.sites.size()), inverse_of_w(twice)});
  }
  // After the couplings come t, a w for each spin above 1/2, and perhaps sqrt(3).
  const int couplings = static_cast<int>(model.lattice.couplings.size());
  const bool has_root = series.variables.back() == root3_variable();
  using ByPowerOfU = std::map<int, Rational>;
  std::map<std::pair<int, Powers>, std::map<std::pair<Powers, bool>, ByPowerOfU>> sorted;
  for (const auto& [powers, coefficient] : series.terms) {
    const int order = order_of(powers, couplings);
    if (order > order_) continue;
    Powers of_w(powers.begin() + couplings + 1, powers.end() - (has_root ? 1 : 0));
    if (kinds_.front().twice == 1) of_w.insert(of_w.begin(), 0);
    const Powers of_couplings(powers.begin(), powers.begin() + couplings);
    sorted[{order, of_w}][{of_couplings, has_root && powers.back() != 0}][powers[couplings] / 2] = coefficient;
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
  std::vector<std::array<double, limits::order + 1>> powers(couplings.size(), {1});
  for (std::size_t i = 0; i < couplings.size(); ++i) {
    for (int n = 1; n <= order_; ++n) powers[i][n] = energy > 0 ? powers[i][n - 1] * couplings[i] / energy : 0;
  }
  Contracted contracted;
  contracted.reserve(groups_.size());
  for (const Group& group : groups_) {
    std::vector<Wide>& sums = contracted.emplace_back(group.degree + 1);
    for (const auto& [of_couplings, row] : group.terms) {
      double monomial = 1;
      for (std::size_t i = 0; i < of_couplings.size(); ++i) monomial *= powers[i][of_couplings[i]];
      for (std::size_t j = 0; j < row.size(); ++j) sums[j] += monomial * row[j];
    }
  }
  return contracted;
}

FieldSeries::Jets FieldSeries::at(const Contracted& contracted, double b) const {
  const Wide t = std::tanh(b / 2);
  const Wide u = t * t;
  const Wide v = 1 / std::pow(std::cosh(b / 2), 2);
  boost::container::small_vector<Wide, 64> powers_of_v{0, 0, 1};  // from the power -2, which always has the factor 0
  for (int power = 1; power <= highest_degree_; ++power) powers_of_v.push_back(powers_of_v.back() * v);

  Jets jets(order_ + 1);
  boost::container::small_vector<WideJet, 4> inverses;
  for (const SpinKind& kind : kinds_) {
    const FieldJet free = FreeSpin(kind.twice, b).ln_z;
    jets[0].value += kind.share * free.value;
    jets[0].first += kind.share * free.first;
    jets[0].second += kind.share * free.second;
    inverses.push_back(polynomial_jet(kind.inverse, u));
  }
  for (std::size_t index = 0; index < groups_.size(); ++index) {
    WideJet w{1, 0, 0};  // the product of the w, and the derivatives of its logarithm
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
      const int power = groups_[index].of_w[kind];
      if (power == 0) continue;
      const auto [q, slope, curvature] = inverses[kind];
      w = {w.value / whole_power(q, power), w.first - power * slope / q,
           w.second - power * (curvature - slope * slope / q) / q};
    }
    const WideJet p = products_jet(contracted[index], u, &powers_of_v[2]);
    const Wide first = w.value * (p.first + p.value * w.first);
    const Wide second = w.value * (p.second + 2 * p.first * w.first + p.value * (w.second + w.first * w.first));
    // du / db = t v, and its derivative is v (v / 2 - u).
    FieldJet& jet = jets[groups_[index].order];
    jet.value += static_cast<double>(w.value * p.value);
    jet.first += static_cast<double>(first * t * v);
    jet.second += static_cast<double>(v * (second * u * v + first * (v / 2 - u)));
  }
  return jets;
}

double FieldSeries::free_entropy(double b) const {
  double entropy = 0;
  for (const SpinKind& kind : kinds_) entropy += kind.share * FreeSpin(kind.twice, b).entropy;
  return entropy;
}

double FieldSeries::mean_spin() const {
  double spin = 0;
  for (const SpinKind& kind : kinds_) spin += kind.share * kind.twice / 2;
  return spin;
}

}  // namespace lcse
