// The JSON of `lcse eval` and `lcse fit`. docs/fitting.md lists the keys.
#include "report/analysis_json.hpp"

#include <nlohmann/json.hpp>

#include "analysis/constants.hpp"
#include "report/eval_table.hpp"

namespace lcse {
namespace {

using Json = nlohmann::ordered_json;

std::string dumped(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'; }

Json by_coupling(const Model& model, const Vector& values, double factor = 1) {
  Json json = Json::object();
  for (std::size_t i = 0; i < values.size(); ++i) json[model.lattice.couplings[i]] = factor * values[i] + 0.0;
  return json;
}

Json json_of(const SingleValue& single) {
  Json poles = Json::array();
  for (const std::complex<double>& pole : single.poles) poles.push_back(Vector{pole.real(), pole.imag()});
  return {{"L", single.degrees.numerator}, {"M", single.degrees.denominator}, {"value", single.value},
          {"sound", single.sound},         {"defective", single.defective},   {"poles", poles}};
}

Json json_of(const EvalPoint& point) {
  Json json{{"temperature", point.temperature},
            {"value", point.estimate.value + 0.0},
            {"spread", point.estimate.spread},
            {"trusted", point.trusted()},
            {"trusted_above", point.trusted_above}};
  if (!point.k.empty()) {
    json["h"] = point.reduced_k;
    json["k"] = point.k;
  }
  if (point.bare_series) json["bare_series"] = *point.bare_series;
  for (const SingleValue& single : point.approximants) json["approximants"].push_back(json_of(single));
  return json;
}

Json errors_of(const Fit& fit, const Minimum& minimum, double FittedValue::*part) {
  Vector errors;
  for (const FittedValue& coupling : minimum.couplings) errors.push_back(coupling.*part);
  return {{"couplings", by_coupling(fit.model, errors)},
          {"g", minimum.g.*part},
          {"chi0", minimum.constant.*part},
          {"tail", minimum.tail.*part},
          {"t_cw", minimum.curie_weiss.*part}};
}

Json json_of(const Fit& fit, const Minimum& minimum) {
  const Couplings& couplings = minimum.solution.couplings;
  Json loose = Json::array();
  for (std::size_t i = 0; i < couplings.size(); ++i) {
    if (minimum.couplings[i].loose) loose.push_back(fit.model.lattice.couplings[i]);
  }
  Json images = Json::array();
  for (const Couplings& image : minimum.images) images.push_back(by_coupling(fit.model, image));
  return {{"couplings", by_coupling(fit.model, couplings)},
          {"g", minimum.g.value},
          {"chi0", minimum.constant.value},
          {"tail", minimum.tail.value},
          {"t_cw", minimum.curie_weiss.value},
          {"couplings_mev", by_coupling(fit.model, couplings, constants::mev_per_kelvin)},
          {"couplings_per_cm", by_coupling(fit.model, couplings, constants::wavenumbers_per_kelvin)},
          {"couplings_minus_2j", by_coupling(fit.model, couplings, -0.5)},
          {"errors", errors_of(fit, minimum, &FittedValue::error)},
          {"series_errors", errors_of(fit, minimum, &FittedValue::series_error)},
          {"correlations", minimum.correlations},
          {"not_fixed", loose},
          {"equivalent", images},
          {"rms", minimum.rms},
          {"sum_of_squares", minimum.sum_of_squares},
          {"chi_squared_excess", minimum.excess},
          {"spread_at_t_min", minimum.spread}};
}

Json valleys_of(const Fit& fit, const Landscape& landscape) {
  Json valleys = Json::array();
  for (const std::size_t valley : landscape.valleys) {
    const LandscapePoint& point = landscape.points[valley];
    const Degrees best = landscape.approximants[point.best.value_or(0)];
    valleys.push_back({{"couplings", by_coupling(fit.model, point.couplings)},
                       {"g", point.best_g},
                       {"t_cw", dot(curie_weiss_parameter(fit.model).factors, point.couplings)},
                       {"L", best.numerator},
                       {"M", best.denominator},
                       {"sum_of_squares", point.best_misfit()}});
  }
  return valleys;
}

}  // namespace

std::string evaluation_json(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  Json json{{"quantity", name_of(request.quantity)},
            {"hamiltonian", hamiltonian_of(evaluation.model)},
            {"units", units_of(request)},
            {"spin", evaluation.model.spin.name()},
            {"order", evaluation.order},
            {"couplings", by_coupling(evaluation.model, request.couplings)},
            {"tolerance", request.tolerance}};
  for (const EvalPoint& point : evaluation.points) json["points"].push_back(json_of(point));
  if (request.ground_state) json["ground_state"] = name_of(request.ground_state->law);
  for (const auto& [name, estimate] : evaluation.findings) {
    json[name] = estimate.value;
    json[name + "_error"] = estimate.spread;
  }
  if (!evaluation.notes.empty()) json["notes"] = evaluation.notes;
  if (!evaluation.warnings.empty()) json["warnings"] = evaluation.warnings;
  for (const EvalPoint& peak : evaluation.peaks) json["peaks"].push_back(json_of(peak));
  return dumped(json);
}

std::string fit_json(const Fit& fit, const DataSource& source) {
  Json json{{"data", source.name},
            {"notes", source.notes},
            {"hamiltonian", hamiltonian_of(fit.model)},
            {"spin", fit.model.spin.name()},
            {"order", fit.order},
            {"points", fit.points},
            {"t_min", fit.temperatures.lowest},
            {"t_max", fit.temperatures.highest},
            {"weights", weighting_names[static_cast<int>(fit.settings.weighting)]},
            {"parameters", fit.free_parameters}};
  if (const std::optional<CurieWeiss>& line = fit.curie_weiss) {
    json["curie_weiss"] = {{"t_cw", line->temperature},
                           {"g", g_from_curie_constant(line->curie_constant, fit.model.spin)},
                           {"t_min", line->fitted_above}};
  }
  for (const Minimum& minimum : fit.minima) json["minima"].push_back(json_of(fit, minimum));
  if (fit.landscape && fit.settings.grid) json["grid_valleys"] = valleys_of(fit, *fit.landscape);
  json["warnings"] = fit.warnings;
  return dumped(json);
}

}  // namespace lcse
