// The JSON of `lcse eval`. docs/fitting.md lists the keys.
#include "report/eval_json.hpp"

#include "evaluation/tensor_evaluation.hpp"
#include "model/terms.hpp"
#include "report/eval_table.hpp"
#include "report/json.hpp"
#include "report/ordering_report.hpp"
#include "report/wording.hpp"

namespace lcse {
namespace {

Json json_of(const SingleValue& single) {
  Json poles = Json::array();
  for (const std::complex<double>& pole : single.poles) poles.push_back(Vector{pole.real(), pole.imag()});
  return {{"L", single.degrees.numerator}, {"M", single.degrees.denominator}, {"value", single.value},
          {"sound", single.sound()},       {"defective", single.defective},   {"poles", poles}};
}

Json json_of(const EvalPoint& point) {
  Json json{{"temperature", point.temperature},
            {"value", point.estimate.value + 0.0},
            {"spread", point.estimate.spread},
            {"trusted", point.trusted()},
            {"trusted_above", point.trusted_above}};
  if (point.cluster_sites > 0) json["cluster_sites"] = point.cluster_sites;
  if (point.field) json["field"] = *point.field;
  if (!point.k.empty()) {
    json["h"] = point.reduced_k;
    json["k"] = point.k;
  }
  if (point.q) json["Q"] = *point.q;
  if (point.frequency) json["omega"] = *point.frequency;
  if (point.bare_series) json["bare_series"] = *point.bare_series;
  for (std::size_t index = 0; index < point.tensor.size(); ++index) {
    const std::string component(tensor_components.at(index));
    json["tensor"][component] = point.tensor[index].value;
    json["tensor_spread"][component] = point.tensor[index].spread;
  }
  for (const SingleValue& single : point.approximants) json["approximants"].push_back(json_of(single));
  return json;
}

}  // namespace

std::string evaluation_json(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  Json json{{"quantity", name_of(request.quantity)},
            {"hamiltonian", hamiltonian_of(evaluation.model)},
            {"units", units_of(evaluation)},
            {"spin", spin_list(evaluation.model)},
            {"order", evaluation.order},
            {"couplings", by_coupling(evaluation.model, request.couplings)},
            {"tolerance", request.tolerance}};
  if (const std::string direction = direction_of(evaluation); !direction.empty()) json["direction"] = direction;
  for (const EvalPoint& point : evaluation.points) json["points"].push_back(json_of(point));
  if (request.quantity == Quantity::frequency_moment) json["power"] = request.scattering.moment;
  if (request.ground_state) json["ground_state"] = name_of(request.ground_state->law);
  for (const auto& [name, estimate] : evaluation.findings) {
    json[name] = estimate.value;
    json[name + "_error"] = estimate.spread;
  }
  if (evaluation.ordering) json.update(ordering_json(evaluation.model.lattice, *evaluation.ordering));
  if (!evaluation.notes.empty()) json["notes"] = evaluation.notes;
  if (!evaluation.warnings.empty()) json["warnings"] = evaluation.warnings;
  for (const EvalPoint& peak : evaluation.peaks) json["peaks"].push_back(json_of(peak));
  return dumped(json);
}

}  // namespace lcse
