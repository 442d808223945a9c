#include "observables/clusters/cluster_estimate.hpp"

#include <algorithm>
#include <cmath>

#include "resummation/accelerated_sums.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

Thermal thermal_of(Quantity quantity) {
  constexpr std::array in_order{Quantity::free_energy,   Quantity::energy,        Quantity::entropy,
                                Quantity::specific_heat, Quantity::magnetisation, Quantity::susceptibility};
  const auto* found = std::ranges::find(in_order, quantity);
  ensure(found != in_order.end(), "clusters are asked only for thermodynamics");
  return static_cast<Thermal>(found - in_order.begin());
}

SpectrumDetail detail_for(Thermal quantity) {
  if (quantity == Thermal::response) return SpectrumDetail::response;
  return quantity == Thermal::moment ? SpectrumDetail::moments : SpectrumDetail::energies;
}

Vector sums_of(const PartialSums& sums, Thermal quantity, const SumSequence& sequence) {
  Vector values(sequence.count);
  for (int i = 0; i < sequence.count; ++i) values[i] = sums(static_cast<int>(quantity), sequence.first + i);
  return values;
}

/// In zero field the direction matters only to a moment.
FieldAxes axes_that_matter(const Question& question) {
  return question.in_field || powers_of_moment(question.quantity) > 0 ? question.axes : FieldAxes{{0, 0, 1}};
}

/// What a relative error refers to. Energies pass through zero, and anything may be zero but for rounding.
double size_of(Thermal quantity, double value, const ThermalValues& first_sum, double temperature) {
  constexpr double least = 1e-9;
  const auto other = [&](Thermal which) { return std::abs(first_sum[static_cast<int>(which)]); };
  if (quantity == Thermal::free_energy) return std::max(std::abs(value), temperature * other(Thermal::entropy));
  if (quantity == Thermal::energy) return std::max(std::abs(value), temperature * other(Thermal::specific_heat));
  return std::max(std::abs(value), quantity == Thermal::response ? least / temperature : least);
}

/// A term of order beta^n in ln Z adds n times less to the entropy than to the specific heat, and so on.
double error_from_heat(double heat, Thermal quantity, int order, double temperature, double size) {
  const std::array factors{temperature / order, temperature, 1.0, static_cast<double>(order), size, size};
  return heat * factors.at(static_cast<int>(quantity)) / order;
}

}  // namespace

ClusterEstimate::ClusterEstimate(std::shared_ptr<ClusterSolver> solver, const Question& question, Effort effort)
    : solver_(std::move(solver)),
      quantity_(thermal_of(question.quantity)),
      in_field_(question.in_field),
      effort_(effort),
      grids_(solver_->hamiltonian, axes_that_matter(question)) {
  const Hamiltonian& hamiltonian = solver_->hamiltonian;
  double spin = 0;
  for (const Ion& ion : hamiltonian.ions) {
    spin = std::max(spin, ion.twice_spin / 2.0);
    largest_moment_ = std::max(largest_moment_, ion.g.rowwise().norm().maxCoeff() * ion.twice_spin / 2);
  }
  const std::size_t sites = hamiltonian.ion_of.size();
  Vector strengths;
  double squares = 0;
  for (const int exchange : hamiltonian.exchange_of) {
    if (exchange < 0) continue;
    const double strength = strengths.emplace_back(hamiltonian.exchanges[exchange].matrix.norm());
    squares += strength * strength / static_cast<double>(sites);
    hot_ += 2 * strength * spin * (spin + 1) / static_cast<double>(sites);
  }
  // A lattice with more bonds than sites has loops.
  std::ranges::sort(strengths, std::greater{});
  if (strengths.size() > sites) loop_share_ = strengths[sites] * strengths[sites] / squares;
  if (solver_->pieces.sequences.front().exact) hot_ = 0;
}

/// The sums of an Ising model stand still until the clusters close the next loop: on the honeycomb lattice, from 2 to 5
/// sites and from 6 to 9. With the correlation t of a bond, a loop of n sites adds about n^2 t^n to the specific heat.
/// This is that amount, unless the last terms are large enough to have shown it.
double ClusterEstimate::missing_loops(const PartialSums& sums, const SumSequence& sequence) const {
  constexpr double per_loop = 0.4;  // this and the next are from the exact Ising models on three lattices
  constexpr double shown_by_terms = 3;
  // The entropy that a bond takes away is t^2 / 2. The last sequence is that of single sites, if there is one.
  const Vector entropy = sums_of(sums, Thermal::entropy, solver_->pieces.sequences.back());
  const Vector heat = sums_of(sums, Thermal::specific_heat, sequence);
  if (entropy.size() < 2 || heat.size() < 3) return 0;
  const double t = std::min(1.0, std::sqrt(2 * loop_share_ * std::abs(entropy[1] - entropy[0])));
  const int n = sequence.count;
  const double last_terms = std::max(std::abs(heat[n - 1] - heat[n - 2]), std::abs(heat[n - 2] - heat[n - 3]));
  return std::max(0.0, per_loop * n * n * std::pow(t, n + 1) - shown_by_terms * last_terms);
}

Predicted ClusterEstimate::from_sums(const PartialSums& sums, double temperature) const {
  constexpr int prefer_the_best = 4;  // a unit that suits the model badly should not spoil one that suits it well
  const std::vector<SumSequence>& sequences = solver_->pieces.sequences;
  const SumSequence& first = sequences.front();
  const ThermalValues small_clusters = sums.col(first.first + std::min(1, first.count - 1));
  std::vector<Estimate> estimates;
  for (const SumSequence& sequence : sequences) {
    const Vector partial = sums_of(sums, quantity_, sequence);
    Estimate& estimate = estimates.emplace_back(Estimate{partial.back(), 0});
    if (hot_ == 0) continue;
    estimate = accelerated_limit(partial);
    const double size = size_of(quantity_, estimate.value, small_clusters, temperature);
    const double loops = error_from_heat(missing_loops(sums, sequence), quantity_, sequence.count, temperature, size);
    // Single ions alone say nothing of the couplings.
    estimate.spread = sequence.count == 1 ? std::max(size, 1.0) : std::max(estimate.spread, loops);
  }
  Predicted result{mean_by_errors(estimates, prefer_the_best)};
  if (effort_.approximants) result.bare_series = sums_of(sums, quantity_, first).back();
  if (solver_->hamiltonian.drops_levels()) {
    // Pairs are solved with all levels too. Larger clusters are taken to be off by twice as large a part as they were.
    const auto column = [&](PieceSums::Column which) { return sums(static_cast<int>(quantity_), which); };
    const double pairs = column(PieceSums::kept_pairs);
    const double correction = column(PieceSums::whole_pairs) - pairs;
    const double larger = result.estimate.value - column(PieceSums::single_ions) - pairs;
    if (correction != 0)
      result.estimate.spread += 2 * std::abs(larger * correction) / (std::abs(pairs) + std::abs(correction));
    // The dropped levels also take part in larger clusters, by the correlation t of a bond at each end of a pair.
    const double entropy_of_pairs = sums(static_cast<int>(Thermal::entropy), PieceSums::whole_pairs);
    result.estimate.spread += std::abs(correction) * std::min(1.0, 2 * std::sqrt(2 * std::abs(entropy_of_pairs)));
    result.estimate.value += correction;
  }
  // None of these can be negative.
  if (quantity_ == Thermal::entropy || quantity_ == Thermal::specific_heat || quantity_ == Thermal::response) {
    if (hot_ > 0) result.estimate.spread = std::max(result.estimate.spread, -result.estimate.value);
  }
  result.size = size_of(quantity_, result.estimate.value, small_clusters, temperature);
  return result;
}

const std::vector<GridDirection>& ClusterEstimate::grid(int level) {
  const auto [entry, is_new] = known_grids_.try_emplace(level);
  if (is_new) entry->second = grids_.grid(level);
  return entry->second;
}

Predicted ClusterEstimate::on_grid(int level, double temperature, double field) {
  const SumsRequest request{temperature, field, detail_for(quantity_), effort_.threads};
  return from_sums(solver_->sums(request, grid(level)), temperature);
}

Predicted ClusterEstimate::over_directions(double temperature, double field) {
  if (field == 0 || grids_.has_one_direction()) return on_grid(1, temperature, field);
  const double enough = std::max(effort_.enough, 1e-4);
  const bool is_quick = solver_->pieces.pieces.front().states(solver_->hamiltonian) <= 32;
  // A search keeps to the first grid, so that its values are smooth in the couplings.
  const std::size_t most_directions = effort_.screening == Screening::off ? 0 : is_quick ? 3000 : 200;
  constexpr int finest_level = 7;
  // A field that nearly saturates the spins has high harmonics, which two coarse grids may both miss.
  const int least_level = std::abs(field) * largest_moment_ > 2 * temperature ? 3 : 2;

  Predicted result = on_grid(2, temperature, field);
  double coarser = on_grid(1, temperature, field).estimate.value;
  double older_change = std::abs(coarser - on_grid(0, temperature, field).estimate.value);
  for (int level = 2;; ++level) {
    // The error falls by a factor of 4 from level to level at a kink, and ever faster for a smooth function.
    const double change = std::abs(result.estimate.value - coarser);
    const double error = 2 * change < older_change ? 2 * change * change / older_change : change;
    const bool is_good = level >= least_level && error <= std::max(enough * result.size, result.estimate.spread / 4);
    if (is_good || level == finest_level || most_directions == 0 || grid(level + 1).size() > most_directions) {
      result.estimate.spread = std::hypot(result.estimate.spread, error);
      return result;
    }
    older_change = change;
    coarser = result.estimate.value;
    result = on_grid(level + 1, temperature, field);
  }
}

/// Past a transition the sums may agree again, but on a wrong value. So no point counts as better than a hotter one.
double ClusterEstimate::worst_error_above(double temperature, double field) {
  constexpr double steps_per_doubling = 4;
  constexpr double most_steps = 80;
  if (temperature >= hot_) return 0;
  const auto steps = static_cast<std::size_t>(std::min(most_steps, steps_per_doubling * std::log2(hot_ / temperature)));
  Vector& worst = worst_errors_[field];
  while (worst.size() <= steps) {
    const double before = worst.empty() ? 0 : worst.back();
    if (before >= 1) return 1;
    const Predicted there =
        on_grid(1, hot_ * std::exp2(-static_cast<double>(worst.size()) / steps_per_doubling), field);
    worst.push_back(std::clamp(there.estimate.spread / there.size, before, 1.0));
  }
  return worst[steps];
}

Predicted ClusterEstimate::operator()(const Conditions& point) {
  const double field = in_field_ ? point.field : 0;
  Predicted result = over_directions(point.temperature, field);
  result.estimate.spread = std::max(result.estimate.spread, worst_error_above(point.temperature, field) * result.size);
  result.bias = result.estimate.spread;
  result.cluster_sites = std::ranges::max(solver_->pieces.sequences, {}, &SumSequence::sites).sites;
  return result;
}

}  // namespace lcse
