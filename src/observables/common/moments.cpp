#include "observables/common/moments.hpp"

#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <numbers>
#include <span>

namespace lcse {

double mean_casimir(const Model& model) {
  double sum = 0;
  for (const int twice : model.twice_spins()) sum += 0.25 * twice * (twice + 2);
  return sum / static_cast<double>(model.lattice.sites.size());
}

std::array<std::array<double, 3>, 3> g_matrix(const Model& model, int site, const Couplings& couplings) {
  std::array<std::array<double, 3>, 3> numbers{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const Lattice& lattice = model.lattice;
  const std::optional<Matrix>& g = lattice.sites[site].g;
  if (!g || couplings.size() < lattice.couplings.size() + lattice.g_names.size()) return numbers;
  const auto g_values = std::span(couplings).subspan(lattice.couplings.size());
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) numbers[row][column] = value_of((*g)[row][column], g_values);
  }
  return numbers;
}

double g_along(const std::array<std::array<double, 3>, 3>& g, const std::array<double, 3>& direction) {
  double sum = 0;
  for (int column = 0; column < 3; ++column) {
    const double zeeman = direction[0] * g[0][column] + direction[1] * g[1][column] + direction[2] * g[2][column];
    sum += zeeman * zeeman;
  }
  return std::sqrt(sum);
}

double curie_g_squared(const Model& model, const Couplings& couplings, const FieldAxes& axes) {
  if (!model.has_g()) return 1;
  static const FieldAxes powder{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  double sum = 0;
  double weights = 0;
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    const auto g = g_matrix(model, site, couplings);
    const double weight = model.spin_of(site).twice * (model.spin_of(site).twice + 2);
    for (const std::array<double, 3>& axis : axes.empty() ? powder : axes) {
      sum += weight * std::pow(g_along(g, axis), 2);
      weights += weight;
    }
  }
  return sum / weights;
}

// Equal steps in the azimuth, and for a powder Gauss's rule in the cosine of the polar angle, from 0 to 1.
std::vector<WeightedDirection> directions_over(const FieldAxes& axes, int steps) {
  if (axes.size() == 1) return {{axes[0], 1}};
  std::vector<WeightedDirection> rule;
  const auto azimuth = [&](int step) { return std::numbers::pi * (step + 0.5) / (2 * steps); };
  if (axes.size() == 2) {
    for (int step = 0; step < 2 * steps; ++step) {
      std::array<double, 3> direction{};
      for (int i = 0; i < 3; ++i) {
        direction[i] = std::cos(azimuth(step)) * axes[0][i] + std::sin(azimuth(step)) * axes[1][i];
      }
      rule.push_back({direction, 0.5 / steps});
    }
    return rule;
  }
  const auto add_ring = [&](double node) {
    const double z = (1 + node) / 2;
    const double radius = std::sqrt(1 - z * z);
    const double weight = 1 / ((1 - node * node) * std::pow(boost::math::legendre_p_prime(2 * steps, node), 2));
    for (int step = 0; step < 4 * steps; ++step) {
      rule.push_back({{radius * std::cos(azimuth(step)), radius * std::sin(azimuth(step)), z}, weight / (4 * steps)});
    }
  };
  for (const double node : boost::math::legendre_p_zeros<double>(2 * steps)) {
    add_ring(node);
    add_ring(-node);
  }
  return rule;
}

}  // namespace lcse
