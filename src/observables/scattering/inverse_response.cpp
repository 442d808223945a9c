#include "observables/scattering/inverse_response.hpp"

#include <algorithm>
#include <cmath>

#include "observables/scattering/site_matrices.hpp"
#include "resummation/bounded_sum.hpp"
#include "resummation/power_series.hpp"
#include "routes/correlations/frequency_sum.hpp"

namespace lcse {
namespace {

/// Farther entries of K start too late for their series to be summed.
constexpr int most_bonds_apart = 2;

using MatrixSeries = std::vector<SiteMatrix>;

/// Term n of a b, where a starts at the order `first_a` and b at `first_b`.
SiteMatrix product_term(const MatrixSeries& a, int first_a, const MatrixSeries& b, int first_b, int n) {
  SiteMatrix sum = SiteMatrix::Zero(a[0].rows(), a[0].cols());
  for (int m = first_a; m <= n - first_b; ++m) sum += a[m].lazyProduct(b[n - m]);
  return sum;
}

/// Solves S = K^-1 + the sum over l of B_2l / (2l)! M (K M)^(l-1) for K. S starts with 1, and M at order 2.
MatrixSeries inverse_of_static_part(MatrixSeries response, const MatrixSeries& moment) {
  const auto terms = static_cast<int>(response.size());
  MatrixSeries inverse = response;
  MatrixSeries squares = moment;                                                   // K M
  std::vector<MatrixSeries> powers(moment.empty() ? 0 : (terms - 1) / 2, moment);  // M (K M)^l
  for (int n = 1; n < terms; ++n) {
    for (int l = 0; l < std::ssize(powers) && 2 * l + 2 <= n; ++l) {
      if (l > 0) powers[l][n] = product_term(powers[l - 1], 2 * l, squares, 2, n);
      response[n] -= bernoulli_weight(l + 1).get_d() * powers[l][n];
    }
    inverse[n] = -product_term(response, 1, inverse, 0, n);
    if (!moment.empty()) squares[n] = product_term(inverse, 0, moment, 2, n);
  }
  return inverse;
}

}  // namespace

InverseResponse::InverseResponse(const Model& model, const PairClasses& pairs, const ZoneGrid& grid,
                                 const PairValues& values, bool is_static)
    : pairs_(pairs), grid_(grid), class_of_site_(pairs.sites()), exchange_(pairs.up_to(1)) {
  for (int site = 0; site < pairs.sites(); ++site) {
    lengths_.push_back(std::sqrt(model.spin_of(site).casimir().get_d() / 3));
    class_of_site_[pairs.sets()[site].from] = pairs.sets()[site].of_class;
  }
  const std::vector<Coefficients>& by_class = values.sums.front();
  const int order = static_cast<int>(by_class.front().size()) - 1;
  Vectors correlators(order + 1);
  for (std::size_t i = 0; i < by_class.size(); ++i) {
    const PairClasses::Class& one = pairs.classes()[i];
    const double scale = lengths_[one.from] * lengths_[one.to];
    for (int n = std::max(one.order - 1, 0); n <= order; ++n) correlators[n].push_back(by_class[i][n] / scale);
    if (one.order == 1) exchange_[i] = -by_class[i][1] / (scale * scale);
  }
  const Vectors inverse = inverted(correlators, is_static);
  for (const ZoneGrid::Point& point : grid.points) {
    const Eigensystem system = eigensystem_of(matrix_of(pairs, point.phases, inverse[1]));
    for (const double value : system.values) spectrum_.emplace_back(value, point.weight / pairs.sites());
  }
  const Coefficients x_of_energy = power_series::reverted(power_series::lowered(gaussian_series(order)));
  for (std::size_t i = pairs.up_to(0); i < inverse[1].size(); ++i) {
    Coefficients series;
    for (int n = 1; n <= order; ++n) series.push_back(inverse[n][i]);
    series = power_series::composed(series, x_of_energy);
    sums_.push_back(
        {series[0], near_diagonal_approximants(series), near_diagonal_approximants(power_series::lowered(series))});
  }
}

// M_ij = 2 beta J_ij <Sz_i Sz_j> on a bond, and each row adds up to 0 since the total spin is conserved.
Vector InverseResponse::first_moment(const Vector& correlators) const {
  Vector moment(exchange_.size());
  for (std::size_t i = pairs_.up_to(0); i < moment.size(); ++i) {
    const PairClasses::Class& bond = pairs_.classes()[i];
    moment[i] = 2 * exchange_[i] * correlators[i];
    for (const auto& [site, other] : {std::pair(bond.from, bond.to), std::pair(bond.to, bond.from)}) {
      const std::size_t diagonal = class_of_site_[site];
      moment[diagonal] -=
          moment[i] * lengths_[other] / lengths_[site] * bond.size / (2 * pairs_.classes()[diagonal].size);
    }
  }
  return moment;
}

Vectors InverseResponse::inverted(const Vectors& correlators, bool is_static) const {
  Vectors moments;
  for (std::size_t n = 0; n < correlators.size() && !is_static; ++n) {
    moments.push_back(n < 2 ? Vector{} : first_moment(correlators[n - 1]));
  }
  Vectors means(correlators.size(), Vector(pairs_.up_to(most_bonds_apart)));
  for (const ZoneGrid::Point& point : grid_.points) {
    const auto transformed = [&](const Vectors& by_order) {
      MatrixSeries matrices;
      for (const Vector& values : by_order) matrices.push_back(matrix_of(pairs_, point.phases, values));
      return matrices;
    };
    const MatrixSeries inverse = inverse_of_static_part(transformed(correlators), transformed(moments));
    for (std::size_t n = 0; n < means.size(); ++n) {
      add_class_means(pairs_, point.phases, inverse[n], point.weight, means[n]);
    }
  }
  return means;
}

// The Gaussian approximation is G = 1 / (1 + shift + x w) for each eigenvalue w, with the shift that makes the mean of
// G equal to 1. That shift is minus the energy over T.
Coefficients InverseResponse::gaussian_series(int order) const {
  Coefficients shift(order + 1, 0.0);
  std::vector<Coefficients> responses(spectrum_.size(), {1.0});
  for (int n = 1; n <= order; ++n) {
    for (std::size_t i = 0; i < spectrum_.size(); ++i) {
      double term = -spectrum_[i].first * responses[i].back();
      for (int m = 1; m < n; ++m) term -= shift[m] * responses[i][n - m];
      responses[i].push_back(term);
      shift[n] += spectrum_[i].second * term;
    }
    for (Coefficients& response : responses) response.back() -= shift[n];
  }
  shift[1] = 0;  // but for rounding
  return shift;
}

// Newton's method for 1 / mean = 1. That function is concave, so from near the pole the steps never overshoot.
double InverseResponse::gaussian_shift(double x) const {
  const auto [lowest, weight] = std::ranges::min(spectrum_);
  double diagonal = weight - x * lowest;
  for (int iteration = 0; iteration < 100; ++iteration) {
    double mean = 0;
    double slope = 0;
    for (const auto& [value, share] : spectrum_) {
      const double response = 1 / (diagonal + x * value);
      mean += share * response;
      slope += share * response * response;
    }
    diagonal += mean * (mean - 1) / slope;
    if (mean - 1 < 1e-12) break;
  }
  return diagonal - 1;
}

std::vector<Estimate> InverseResponse::at(double x) const {
  const double energy = gaussian_shift(x) / x;
  std::vector<Estimate> entries(pairs_.up_to(0), {0, 0});
  for (const auto& [first, whole, rest] : sums_) {
    Vector values;
    for (const Pade& approximant : whole) values.push_back(x * approximant(energy));
    for (const Pade& approximant : rest) values.push_back(x * (first + energy * approximant(energy)));
    entries.push_back(central_mean(std::move(values), 0.5));
  }
  return entries;
}

}  // namespace lcse
