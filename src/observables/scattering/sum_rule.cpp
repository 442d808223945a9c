#include "observables/scattering/sum_rule.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "observables/common/moments.hpp"
#include "observables/scattering/site_matrices.hpp"

namespace lcse {
namespace {

/// The entries of K that are left out grow with the correlations, more so in few dimensions and for small
/// spins, and vanish quickly when hot. These factors, for 0 to 3 dimensions, are set on the tuned cases of
/// tests/data/scattering_references.csv.
constexpr std::array neglected_factors{0.08, 0.085, 0.048, 0.033};

/// The errors of K overstate the change of S(k) that is seen, since the entries seldom all err one way.
constexpr double share_of_moved = 0.7;
/// A peak is off by a few times the share of the sum rule that it would take in the box.
constexpr double peak_error_per_share = 3;
/// A large condensate means that the box is too small, or that the magnet has ordered. A third of the sum rule makes
/// the error as large as the value.
constexpr double hopeless_condensate = 1.0 / 3;

double neglected_share(double squares, int dimension, double casimir, double x) {
  return neglected_factors.at(std::min(dimension, 3)) * std::sqrt(std::max(squares - 1, 0.0)) * (1 + 0.6 / casimir) *
         std::pow(std::tanh(x / 2), 4);
}

/// The square root of the sum of (beta omega)^4 / ((beta omega)^2 + nu^2)^2 over the Matsubara frequencies: how
/// strongly a mode at equal times answers a change of K.
Eigen::VectorXd root_sensitivities(const Modes& modes, const Eigen::VectorXd& factors) {
  return ((factors.array() + factors.array().square() - modes.squares.array() / 4) / 2).sqrt();
}

}  // namespace

struct SumRule::Pass {
  Vector correlators;  // of the classes of sites and bonds
  Vectors slopes;      // minus the derivative of the sum over an orbit of sites, by the diagonal of K on another
  double squares = 0;
  double peak = 0;
};

std::optional<SumRule::Pass> SumRule::pass_over_zone(const Solution& trial) const {
  const std::size_t orbits = pairs_.up_to(0);
  Pass pass{Vector(trial.moment.size()), Vectors(orbits, Vector(orbits))};
  const std::span sites(pairs_.sets().data(), pairs_.sites());
  for (const auto& [weight, phases] : setting_.grid.points) {
    const std::optional<Modes> modes =
        modes_of(matrix_of(pairs_, phases, trial.inverse), matrix_of(pairs_, phases, trial.moment));
    if (!modes) return std::nullopt;
    const Eigen::VectorXd factors = modes->quantum_factors();
    const SiteMatrix correlators = modes->weighted(factors);
    add_class_means(pairs_, phases, correlators, weight, pass.correlators);
    pass.squares += weight * correlators.squaredNorm() / pairs_.sites();
    pass.peak = std::max(pass.peak, correlators.norm());
    const SiteMatrix answers = modes->weighted(root_sensitivities(*modes, factors));
    for (const PairClasses::Set& row : sites) {
      for (const PairClasses::Set& column : sites) {
        pass.slopes[row.of_class][column.of_class] += weight * std::norm(answers(row.from, column.from));
      }
    }
  }
  return pass;
}

// Newton's method for 1 / <Sz Sz> = 1, which is nearly linear in the diagonal. A step to a K that is not positive is
// taken back by half.
std::optional<SumRule::Solution> SumRule::solved(Solution trial, double tolerance) const {
  const std::size_t orbits = pairs_.up_to(0);
  Vector step(orbits, -0.05);
  bool has_been_positive = false;
  for (int iteration = 0; iteration < 200; ++iteration) {
    const std::optional<Pass> pass = pass_over_zone(trial);
    if (!pass) {
      for (double& part : step) part *= has_been_positive ? 0.5 : 2;
      add_scaled(trial.inverse, -1, step);
      continue;
    }
    has_been_positive = true;
    Vector excess(orbits);
    double change = 0;
    double mean = 0;
    for (std::size_t i = 0; i < orbits; ++i) {
      const double sites = 2 * pairs_.classes()[i].size;
      excess[i] = sites * pass->correlators[i] * (pass->correlators[i] - 1);
      change = std::max(change, std::abs(pass->correlators[i] - 1));
      mean += sites * pass->correlators[i] / pairs_.sites();
    }
    const Vector moment = response_.first_moment(pass->correlators);
    for (std::size_t i = 0; i < moment.size(); ++i) {
      change = std::max(change, std::abs(x_ * moment[i] / mean - trial.moment[i]) / (1 + std::abs(trial.moment[i])));
      trial.moment[i] = x_ * moment[i] / mean;
    }
    trial.squares = pass->squares;
    trial.condensate = setting_.grid.cells > 1 ? pass->peak / (setting_.grid.cells * pairs_.sites()) : 0;
    if (change < tolerance) return trial;
    step = solve_symmetric(pass->slopes, excess);
    add_scaled(trial.inverse, 1, step);
  }
  return std::nullopt;
}

SumRule::SumRule(const SumRuleSetting& setting, const InverseResponse& response, int dimension, double x)
    : setting_(setting), pairs_(setting.correlations.pairs()), response_(response), x_(x) {
  const std::vector<Estimate> entries = response.at(x);
  Solution start{Vector(entries.size(), 1.0), Vector(pairs_.up_to(1))};
  for (std::size_t i = pairs_.up_to(0); i < entries.size(); ++i) start.inverse[i] = entries[i].value;
  const std::optional<Solution> best = solved(start, 1e-8);
  if (!best) return;
  neglected_ = std::hypot(neglected_share(best->squares, dimension, mean_casimir(setting.model), x),
                          std::pow(best->condensate / hopeless_condensate, 2));
  solutions_ = {*best};
  if (setting.size == BoxSize::small) return;
  // K is made stronger by its errors, and then moved by them in alternating directions.
  for (const bool alternating : {false, true}) {
    Solution trial = *best;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const bool rises = alternating ? i % 2 == 0 : entries[i].value > 0;
      trial.inverse[i] += rises ? entries[i].spread : -entries[i].spread;
    }
    const std::optional<Solution> moved = solved(trial, 1e-6);
    if (!moved) {
      solutions_.clear();
      return;
    }
    solutions_.push_back(*moved);
  }
}

double SumRule::of_crystal(const Solution& solution, const PairClasses::Phases& phases,
                           const Vector& amplitudes) const {
  const std::optional<Modes> modes =
      modes_of(matrix_of(pairs_, phases, solution.inverse), matrix_of(pairs_, phases, solution.moment));
  if (!modes) return infinity;
  const Eigen::Map<const Eigen::VectorXd> scattered(amplitudes.data(), pairs_.sites());
  const Eigen::VectorXd strengths = modes->vectors.transpose().lazyProduct(scattered).cwiseAbs2() / pairs_.sites();
  return setting_.is_static ? strengths.sum() : strengths.dot(modes->quantum_factors());
}

// The sum runs over the pairs that the series has and the box holds. The outermost of them measure what is missing.
Estimate SumRule::of_powder(Solution& solution, const Probe& probe) const {
  if (solution.correlators.empty()) {
    solution.correlators.resize(pairs_.classes().size());
    for (const auto& [weight, phases] : setting_.grid.points) {
      const std::optional<Modes> modes =
          modes_of(matrix_of(pairs_, phases, solution.inverse), matrix_of(pairs_, phases, solution.moment));
      if (!modes) continue;
      const SiteMatrix matrix =
          modes->weighted(setting_.is_static ? Eigen::VectorXd::Ones(pairs_.sites()) : modes->quantum_factors());
      add_class_means(pairs_, phases, matrix, weight, solution.correlators);
    }
  }
  const std::shared_ptr<const Vector> weights = setting_.correlations.weights(probe);
  Estimate sum{0, 0};
  for (std::size_t i = 0; i < weights->size(); ++i) {
    const PairClasses::Class& one = pairs_.classes()[i];
    const double extent = setting_.grid.extents[i];
    if (extent > 0.499) continue;
    const double term = (*weights)[i] * solution.correlators[i] * response_.length(one.from) * response_.length(one.to);
    sum.value += term;
    if (extent > 0.33 || one.order >= setting_.correlations.order() - 1) sum.spread += term * term;
  }
  return {sum.value, std::sqrt(sum.spread)};
}

SumRule::Value SumRule::at(const Probe& probe) {
  if (solutions_.empty()) return {};
  Vector values(solutions_.size());
  double box_error = 0;
  if (probe.is_powder) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Estimate sum = of_powder(solutions_[i], probe);
      values[i] = sum.value;
      if (i == 0) box_error = sum.spread / std::abs(sum.value);
    }
  } else {
    const auto phases =
        setting_.near_phases.get(probe, [&] { return pairs_.phases(probe, solutions_[0].inverse.size()); });
    Vector amplitudes = setting_.correlations.amplitudes(probe);
    for (int site = 0; site < pairs_.sites(); ++site) amplitudes[site] *= response_.length(site);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = of_crystal(solutions_[i], *phases, amplitudes);
    if (setting_.grid.cells > 1)
      box_error = peak_error_per_share * values[0] / (dot(amplitudes, amplitudes) * setting_.grid.cells);
  }
  double moved = 0;
  for (const double value : values) moved = std::hypot(moved, share_of_moved * (value - values[0]));
  if (!std::isfinite(moved + box_error)) return {};
  return {{values[0], std::hypot(moved, neglected_ * values[0], box_error * values[0])}, box_error};
}

}  // namespace lcse
