#include "evaluation/cold_evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "observables/scattering/ordering.hpp"
#include "observables/series/entropy_method.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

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
  const bool can_tell = can_find_ordering(results, couplings);
  const std::optional<Ordering> ordering =
      can_tell ? find_ordering(results, couplings, evaluation.request.threads) : std::nullopt;
  // The series cannot locate every transition of an anisotropic layer, such as that of an easy plane.
  if (!can_tell || (!ordering && !results.model.is_isotropic() && !cannot_order(results.model, couplings))) {
    // Coupled dimers keep their gap in three dimensions, but an easy axis gives a gap and a transition.
    const bool likely = !law.gapped() || !results.model.is_isotropic();
    evaluation.warnings.push_back(
        fmt::format("this magnet may order, and the entropy method cannot pass a transition{}{}",
                    likely ? ", so only the range of the Pade approximants is trusted" : "",
                    can_tell ? "" : "; to find out, put 'static_susceptibility: 10' under 'series:' in the job"));
    return likely ? pade_limit : 0;
  }
  if (!ordering) return 0;
  const auto [critical, error] = ordering->temperature;
  evaluation.findings.push_back({"ordering_temperature", ordering->temperature});
  evaluation.warnings.push_back(fmt::format(
      "a transition at T = {:.3g} +- {:.2g} lies in the way, and the entropy method cannot pass it", critical, error));
  return std::max(pade_limit, 1.2 * critical + 2 * error);
}

}  // namespace

void check_ground_state(Evaluation& evaluation, const GroundState& assumed, const Results& results) {
  const EvalRequest& request = evaluation.request;
  const EntropyMethod method(results, question_of(request));
  const GroundState used = method.ground_state(request.couplings);
  const ColdThermodynamics cold = method.thermodynamics(request.couplings, Screening::on);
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

  const double pade_limit = ForwardModel(results, {request.quantity, request.axes, false, request.pade})
                                .trusted_temperature({request.couplings}, {}, pade_tolerance);
  const double transition = transition_limit(evaluation, assumed.law, results, pade_limit);
  for (EvalPoint& point : evaluation.points) point.trusted_above = std::max(point.trusted_above, transition);
}

void evaluate_ordering(Evaluation& evaluation, const Results& results) {
  const Couplings& couplings = evaluation.request.couplings;
  const Orders orders = orders_of(results);
  evaluation.order = orders.static_susceptibility.value_or(orders.susceptibility.value_or(0));
  const std::optional<Ordering> ordering = find_ordering(results, couplings, evaluation.request.threads);
  EvalPoint& point = evaluation.points.emplace_back();
  if (!ordering) {
    point.temperature = point.estimate.value = point.estimate.spread = std::nan("");
    evaluation.notes.emplace_back(
        cannot_order(results.model, couplings)
            ? "none found: clusters and chains do not order above T = 0, nor do isotropic layers (Mermin and Wagner)"
        : magnetic_dimension(results.model, couplings) == 2
            ? "none found: in two dimensions the series can locate only the order along an easy axis, and chi(k) shows "
              "none within its reach; the magnet may order further down, or by a Kosterlitz-Thouless transition"
            : "none found: chi(k) shows no divergence within reach of the series; the magnet may order further down");
    return;
  }
  point.temperature = ordering->temperature.value;
  point.estimate = ordering->temperature;
  point.k = ordering->k;
  evaluation.ordering = ordering;
  point.reduced_k = ReciprocalSpace(results.model.lattice).reduced(point.k);
  evaluation.notes.emplace_back(
      "chi(k) diverges there, if the transition is continuous. The spread is an error of one standard deviation.");
}

}  // namespace lcse
