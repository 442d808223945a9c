#include "evaluation/cold_evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "observables/scattering/ordering.hpp"
#include "observables/series/thermal_model.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

Estimate ColdThermodynamics::Values::*cold_member(Quantity quantity) {
  using Values = ColdThermodynamics::Values;
  if (quantity == Quantity::susceptibility) return &Values::susceptibility;
  if (quantity == Quantity::specific_heat) return &Values::specific_heat;
  if (quantity == Quantity::energy) return &Values::energy;
  if (quantity == Quantity::entropy) return &Values::entropy;
  if (quantity == Quantity::free_energy) return &Values::free_energy;
  throw InputError(
      fmt::format("an assumed ground state gives no {}; it gives the susceptibility, specific_heat, "
                  "energy, entropy and free_energy in zero field",
                  name_of(quantity)));
}

std::string assumption_of(const GroundState& assumed, bool energy_is_exact) {
  const std::string law = assumed.law.gapped() ? "a gap" : "C ~ " + name_of(assumed.law) + " at low T";
  const char* energy = energy_is_exact ? "that of parallel spins" : assumed.energy ? "as given" : "as estimated";
  return fmt::format(
      "Entropy method. It assumes {}, no entropy left at T = 0, no transition, and the ground-state "
      "energy {}. The spread is an error of one standard deviation, if all that holds.",
      law, energy);
}

/// Theorems that speak against the assumed law.
std::string objection_to(HeatLaw law, const Model& model, const Couplings& couplings) {
  const int dimension = magnetic_dimension(model, couplings);
  if (is_ferromagnet(model, couplings)) {
    if (dimension == 0) return "ferromagnetic clusters keep an entropy at T = 0, which contradicts the assumption";
    const HeatLaw magnons{dimension / 2.0};
    if (law == magnons) return "";
    return fmt::format("the magnons of a ferromagnet give C ~ {}, which contradicts the assumption", name_of(magnons));
  }
  if (dimension == 0 && !law.gapped()) return "separate clusters have a gap, which contradicts the assumption";
  int twice_spin = 0;
  for (const int twice : model.twice_spins()) twice_spin += twice;
  if (!law.gapped() || !model.is_isotropic() || twice_spin % 2 == 0) return "";
  return "with a half-integer spin in each cell, a gap needs a degenerate ground state, as in a dimerised one (Lieb, "
         "Schultz and Mattis); if the magnet has none, that contradicts the assumption";
}

void check_assumption(Evaluation& evaluation, const GroundState& assumed, const ColdThermodynamics& cold) {
  const std::string objection = objection_to(assumed.law, evaluation.model, evaluation.request.couplings);
  if (!objection.empty()) evaluation.warnings.push_back(objection);
  const std::optional<Estimate>& estimated = cold.estimated_energy();
  if (assumed.energy && estimated && std::abs(*assumed.energy - estimated->value) > 4 * estimated->spread) {
    evaluation.warnings.push_back(fmt::format(
        "the series contradicts the ground-state energy {:g}: with this law it points to {:.4g} +- {:.2g} per site",
        *assumed.energy, estimated->value, estimated->spread));
  } else if (cold.is_doubtful()) {
    evaluation.warnings.emplace_back(
        "few approximants are physical and agree, so the series may contradict the assumed ground state; try another "
        "law, or a higher order");
  }
}

/// The temperature below which a transition may lie in the way.
double transition_limit(Evaluation& evaluation, HeatLaw law, const Results& results, double pade_limit) {
  const Couplings& couplings = evaluation.request.couplings;
  if (!can_find_ordering(results, couplings)) {
    // Coupled dimers keep their gap in three dimensions, but an easy axis gives a gap and a transition.
    const bool likely = !law.gapped() || !results.model.is_isotropic();
    evaluation.warnings.push_back(fmt::format(
        "this magnet may order, and the entropy method cannot pass a transition{}{}",
        likely ? ", so only the range of the Pade approximants is trusted" : "",
        results.model.is_isotropic() ? "; to find out, put 'static_susceptibility: 10' under 'series:' in the job"
                                     : ""));
    return likely ? pade_limit : 0;
  }
  const std::optional<Ordering> ordering = find_ordering(results, couplings, evaluation.request.threads);
  if (!ordering) return 0;
  const auto [critical, error] = ordering->temperature;
  evaluation.findings.push_back({"ordering_temperature", ordering->temperature});
  evaluation.warnings.push_back(fmt::format(
      "a transition at T = {:.3g} +- {:.2g} lies in the way, and the entropy method cannot pass it", critical, error));
  return std::max(pade_limit, 1.2 * critical + 2 * error);
}

/// Coming from above, where the error first passes `tolerance` times the value. A value that has fallen below a tenth
/// of its peak, as under a gap, is compared with that tenth.
template <class ValueAt>
double trusted_limit(const ValueAt& value_at, double energy, double tolerance) {
  constexpr double step = 0.98;
  double peak = 0;
  for (double temperature = 100 * energy; temperature > 1e-3 * energy; temperature *= step) {
    const Estimate estimate = value_at(temperature * step);
    if (temperature < 3 * energy) peak = std::max(peak, std::abs(estimate.value));
    if (!(estimate.spread <= tolerance * std::max(std::abs(estimate.value), peak / 10))) return temperature;
  }
  return 1e-3 * energy;
}

}  // namespace

void continue_to_ground_state(Evaluation& evaluation, const GroundState& assumed, const Results& results) {
  const EvalRequest& request = evaluation.request;
  const auto member = cold_member(request.quantity);
  const ThermalModel model(results, request.quantity == Quantity::susceptibility, request.axes);
  const ThermalSeries series = model.at(request.couplings);
  const GroundState used = model.with_known_energy(assumed, request.couplings);
  const ColdThermodynamics cold(series, used);
  if (!cold.exists()) {
    const std::optional<Estimate>& estimated = cold.estimated_energy();
    throw InputError(fmt::format(
        "the series contradicts the assumed ground state: no approximant has a positive specific heat at all "
        "temperatures. {}",
        estimated ? fmt::format("With this law it points to an energy of {:.4g} per site; give that, or none",
                                estimated->value)
                  : "Try another law, or a higher order"));
  }
  evaluation.notes.push_back(assumption_of(assumed, used != assumed));
  evaluation.findings.push_back({"ground_energy", cold.ground_energy()});
  if (const std::optional<Estimate>& estimated = cold.estimated_energy(); estimated && assumed.energy) {
    evaluation.findings.push_back({"estimated_ground_energy", *estimated});
  }
  if (const std::optional<Estimate> gap = cold.gap()) evaluation.findings.push_back({"gap", *gap});
  check_assumption(evaluation, assumed, cold);

  const double factor = unit_factor(request, request.g.value_or(1));
  const auto value_at = [&](double temperature) { return cold.at(temperature).*member; };
  const double pade_limit =
      thermodynamic_observable(request.quantity, results, request.couplings, request.pade, request.axes)
          .resummation.trusted_temperature(EvalRequest{}.tolerance);
  const double transition = transition_limit(evaluation, assumed.law, results, pade_limit);
  const double limit = std::max(trusted_limit(value_at, series.energy, request.tolerance), transition);
  for (EvalPoint& point : evaluation.points) {
    const Estimate estimate = value_at(point.temperature);
    // Where the entropy method does worse than the Pade approximants, their values stay.
    const bool worse = point.temperature < limit && (point.temperature >= pade_limit || std::isinf(estimate.spread));
    if (!worse) point.estimate = {factor * estimate.value, factor * estimate.spread};
    point.trusted_above = std::max(std::min(limit, pade_limit), transition);
  }
}

void evaluate_ordering(Evaluation& evaluation, const Results& results) {
  const Couplings& couplings = evaluation.request.couplings;
  const std::optional<Ordering> ordering = find_ordering(results, couplings, evaluation.request.threads);
  EvalPoint& point = evaluation.points.emplace_back();
  if (!ordering) {
    point.temperature = point.estimate.value = point.estimate.spread = std::nan("");
    evaluation.notes.emplace_back(
        cannot_order(results.model, couplings)
            ? "none found: clusters and chains do not order above T = 0, nor do isotropic layers (Mermin and Wagner)"
            : "none found: chi(k) shows no divergence within reach of the series; the magnet may order further down");
    return;
  }
  point.temperature = ordering->temperature.value;
  point.estimate = ordering->temperature;
  point.k = ordering->k;
  point.reduced_k = ReciprocalSpace(results.model.lattice).reduced(point.k);
  evaluation.notes.emplace_back(
      "chi(k) diverges there, if the transition is continuous. The spread is an error of one standard deviation.");
}

}  // namespace lcse
