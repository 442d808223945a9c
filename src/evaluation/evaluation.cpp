// Tabulates a thermodynamic quantity, and hands the others to the files that do them.
#include "evaluation/evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "evaluation/cold_evaluation.hpp"
#include "evaluation/scattering_evaluation.hpp"
#include "evaluation/tensor_evaluation.hpp"
#include "model/cluster_size.hpp"
#include "observables/clusters/cluster_method.hpp"
#include "observables/common/moments.hpp"
#include "support/constants.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_points_in_field = 1000000;

/// From a value per site, with its g, to the units of the request.
double unit_factor(const EvalRequest& request) {
  if (!request.in_laboratory_units() || request.quantity == Quantity::magnetisation) return 1;
  return powers_of_moment(request.quantity) == 2 ? constants::curie_unit : constants::gas_constant;
}

/// From a field of the request to that of the forward model. Unless it is in tesla, it is h = g mu_B B.
double field_factor(const EvalRequest& request, const Model& model, const FieldAxes& axes) {
  if (request.in_tesla) return constants::kelvin_per_tesla;
  const double g = request.g.value_or(1) * std::sqrt(curie_g_squared(model, request.couplings, axes));
  if (g == 0 && !request.fields.empty()) throw InputError("with g = 0 along this direction, a field has no effect");
  return g == 0 ? 0 : 1 / g;
}

bool drops_levels(const Model& model) {
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    if (kept_states(model, site) <= model.spin_of(site).twice) return true;
  }
  return false;
}

void evaluate_levels(Evaluation& evaluation, const Results& results) {
  const EvalRequest& request = evaluation.request;
  if (request.axes.size() > 1) throw InputError("levels belong to one direction of the field; give an axis");
  const FieldAxes axes = request.axes.empty() ? FieldAxes{{0, 0, 1}} : request.axes;
  const double g = request.g.value_or(1);
  for (const double field : request.fields.empty() ? Vector{0} : request.fields) {
    const double local = g * field_factor(request, results.model, axes) * field;
    for (LevelList& list : level_lists(results, request.couplings, local, axes.front(), request.threads)) {
      for (EnergyLevel& level : list.multiplets) level.moment *= g;
      evaluation.levels.emplace_back(field, std::move(list));
    }
  }
  if (!has_whole_lattice(results) && !results.model.lattice.bonds.empty()) {
    evaluation.notes.emplace_back(
        "These are the ions alone. A molecule is listed if the job's 'clusters' holds all its sites.");
  } else if (drops_levels(results.model)) {
    evaluation.notes.emplace_back("In a molecule, each ion has only the states that the job's 'levels' keeps.");
  }
}

void note_methods(Evaluation& evaluation, const Results& results) {
  const EvalRequest& request = evaluation.request;
  if (has_whole_lattice(results)) {
    evaluation.is_exact = !drops_levels(results.model);
    if (request.ground_state || !request.pade.approximants.empty()) {
      evaluation.notes.emplace_back("The lattice is solved whole, so it needs no approximants and no ground state.");
    }
  } else if (results.clusters && results.clusters->order < 3 && !results.model.lattice.bonds.empty()) {
    evaluation.notes.emplace_back("With fewer than 3 sites, the error of clusters is all that the bonds add.");
  }
  const auto first = std::ranges::find_if(evaluation.points, &EvalPoint::methods_disagree);
  if (first == evaluation.points.end()) return;
  evaluation.warnings.push_back(fmt::format(
      "the series and the clusters disagree beyond their errors at {} of {} points, first at T = {:g}, so one of them "
      "is wrong there; compare them with --method",
      std::ranges::count_if(evaluation.points, &EvalPoint::methods_disagree), evaluation.points.size(),
      first->temperature));
}

void evaluate_thermodynamics(Evaluation& evaluation, const Results& results) {
  EvalRequest& request = evaluation.request;
  const Question question = question_of(request);
  const ForwardModel model(results, question);
  evaluation.order = model.method().order();
  if (request.fields.empty() && model.method().series() == "field") request.fields = {0};
  const Vector fields = request.fields.empty() ? Vector{0} : request.fields;
  if (fields.size() > 1 && fields.size() * request.temperatures.size() > most_points_in_field) {
    throw InputError(fmt::format("a table in a field is limited to {} values; ask for fewer", most_points_in_field));
  }
  const Magnet magnet{request.couplings, request.g.value_or(1), request.mean_field};
  const double per_field = field_factor(request, results.model, question.axes);
  // Clusters share the threads among their matrices.
  const bool by_field = fields.size() > 1 && !results.clusters;
  const int threads_for_a_field = by_field ? 1 : request.threads;
  evaluation.points.resize(fields.size() * request.temperatures.size());
  for_each_index(fields.size(), by_field ? request.threads : 1, [&](std::size_t index) {
    const double field = per_field * fields[index];
    // A lattice that is solved whole has no range: each point has its own error, from the directions of a powder.
    const double limit = has_whole_lattice(results)
                             ? 0
                             : model.trusted_temperature(magnet, {0, field}, request.tolerance, threads_for_a_field);
    const Evaluator value_at = model.at(magnet, effort_of(request, threads_for_a_field));
    for (std::size_t row = 0; row < request.temperatures.size(); ++row) {
      const double temperature = request.temperatures[row];
      Predicted value = value_at({temperature, field});
      value.scale(unit_factor(request));
      EvalPoint& point = evaluation.points[row * fields.size() + index] = point_of(value, temperature, request);
      if (!request.fields.empty()) point.field = fields[index];
      // A point may fail between the temperatures that gave the limit.
      const bool fails = temperature >= limit && !value.is_within(request.tolerance);
      point.trusted_above = fails ? 1.001 * temperature : limit;
    }
  });
  note_methods(evaluation, results);
}

}  // namespace

Question question_of(const EvalRequest& request) {
  const bool in_field = !request.fields.empty();
  const bool is_chi = !in_field && request.quantity == Quantity::magnetisation_over_field;
  return {is_chi ? Quantity::susceptibility : request.quantity,
          in_field && request.axes.empty() ? FieldAxes{{0, 0, 1}} : request.axes, in_field, request.pade,
          request.ground_state};
}

Effort effort_of(const EvalRequest& request, int threads) {
  Effort effort;
  effort.approximants = request.single_approximants || request.bare_series;
  effort.poles = request.single_approximants;
  effort.threads = threads;
  return effort;
}

EvalPoint point_of(const Predicted& value, double temperature, const EvalRequest& request) {
  EvalPoint point;
  point.temperature = temperature;
  point.estimate = value.estimate;
  point.cluster_sites = value.cluster_sites;
  point.methods_disagree = value.methods_disagree;
  if (request.bare_series) point.bare_series = value.bare_series.value_or(std::nan(""));
  if (request.single_approximants) point.approximants = value.approximants;
  return point;
}

double molar_factor(double g) { return constants::curie_unit * g * g; }

Evaluation evaluate(const EvalRequest& request, const Results& results) {
  Evaluation evaluation{request, results.model, 0, {}, {}};
  if (depends_on_k(request.quantity)) {
    evaluate_scattering(evaluation, results);
  } else if (request.quantity == Quantity::ordering_temperature) {
    evaluate_ordering(evaluation, results);
  } else if (request.quantity == Quantity::levels) {
    evaluate_levels(evaluation, results);
  } else {
    evaluate_thermodynamics(evaluation, results);
    if (request.ground_state && !has_whole_lattice(results))
      check_ground_state(evaluation, *request.ground_state, results);
  }
  if (request.whole_tensor) add_tensor(evaluation, results);
  return evaluation;
}

}  // namespace lcse
