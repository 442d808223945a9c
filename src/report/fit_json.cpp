#include "report/fit_json.hpp"

#include "model/terms.hpp"
#include "report/json.hpp"
#include "report/ordering_report.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// The couplings and the names in the model's g, as `lcse eval` takes them.
std::size_t named_in_job(const Fit& fit) { return model_parameters(fit.model(), false).size(); }

/// One member of each of a minimum's values.
Json numbers_of(const Fit& fit, const Minimum& minimum, double FittedValue::*part) {
  Vector numbers;
  for (const FittedValue& value : minimum.values) numbers.push_back(value.*part);
  Json json{{"couplings", by_coupling(fit.model(), leading(numbers, named_in_job(fit)))},
            {"g", typical_g(fit, minimum).*part},
            {"chi0", fit.value_of(minimum, Role::constant).*part},
            {"tail", fit.value_of(minimum, Role::tail).*part},
            {"t_cw", numbers.back()}};
  if (fit.problem->mean_field) json["mean_field"] = numbers[*fit.problem->mean_field];
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  json["values"] = Json::object();
  for (const std::vector<std::size_t>& places : {fit.free, minimum.free}) {
    for (const std::size_t place : places) json["values"][unknowns[place].name] = numbers[place];
  }
  return json;
}

Json minimum_json(const Fit& fit, const Minimum& minimum) {
  const Model& model = fit.model();
  Json loose = Json::array();
  for (std::size_t i = 0; i < fit.problem->parameters.size(); ++i) {
    if (minimum.values[i].loose) loose.push_back(fit.problem->parameters[i].name);
  }
  Json images = Json::array();
  for (const Couplings& image : minimum.images) images.push_back(by_coupling(model, leading(image, named_in_job(fit))));
  Vectors correlations;
  for (const std::size_t i : fit.free) {
    correlations.emplace_back();
    for (const std::size_t j : fit.free) correlations.back().push_back(minimum.correlations[i][j]);
  }
  const Couplings couplings = fit.couplings_of(minimum);
  const CurveQuality& quality = minimum.quality[first_fitted(fit)];
  Json json = numbers_of(fit, minimum, &FittedValue::value);
  json.update(Json{{"couplings_mev", by_coupling(model, couplings, constants::mev_per_kelvin)},
                   {"couplings_per_cm", by_coupling(model, couplings, constants::wavenumbers_per_kelvin)},
                   {"couplings_minus_2j", by_coupling(model, couplings, -0.5)},
                   {"errors", numbers_of(fit, minimum, &FittedValue::error)},
                   {"series_errors", numbers_of(fit, minimum, &FittedValue::series_error)},
                   {"background_errors", numbers_of(fit, minimum, &FittedValue::background_error)},
                   {"correlations", correlations},
                   {"not_fixed", loose},
                   {"equivalent", images},
                   {"rms", quality.rms},
                   {"sum_of_squares", quality.sum_of_squares},
                   {"chi_squared_excess", minimum.excess},
                   {"spread_at_t_min", quality.spread}});
  if (minimum.ordering_known) json["ordering_temperature"] = nullptr;
  if (const std::optional<Ordering>& ordering = minimum.ordering) {
    json["ordering_temperature"] = ordering->temperature.value;
    json["ordering_temperature_error"] = ordering->temperature.spread;
    json.update(ordering_json(model.lattice, *ordering));
  }
  return json;
}

Json curve_json(const Fit& fit, std::size_t index) {
  const Curve& curve = fit.problem->curves[index];
  const FittedCurve& fitted = fit.curves[index];
  Json json{{"data", curve.source},
            {"label", curve.label},
            {"kind", facts_of(curve.kind).name},
            {"points", fitted.points},
            {"points_in_all", curve.samples.size()},
            {"weights", weighting_names[static_cast<int>(curve.weighting.value_or(Weighting::relative))]}};
  if (fitted.kink) json["kink"] = *fitted.kink;
  if (against_temperature(curve.kind) || fitted.points == 0) {
    json["cold_limit"] = cold_limit_names[static_cast<int>(fitted.cold_limit)];
  }
  if (fitted.points == 0) return json;
  json["range"] = {fitted.range.lowest, fitted.range.highest};
  json["rms"] = fit.minima.front().quality[index].rms;
  json["scatter"] = fitted.scatter;
  json["systematic"] = fitted.systematic;
  if (const std::optional<Estimate>& along = fit.minima.front().directed_curie_weiss[index]) {
    json["t_cw"] = along->value;
    json["t_cw_error"] = along->spread;
  }
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  for (const std::size_t place : fit.free) json["shares"][unknowns[place].name] = fitted.shares[place];
  return json;
}

Json valleys_json(const Fit& fit, const Landscape& landscape) {
  Json valleys = Json::array();
  for (const std::size_t valley : landscape.valleys) {
    const LandscapePoint& point = landscape.points[valley];
    const Degrees best = landscape.approximants[point.best.value_or(0)];
    valleys.push_back({{"couplings", by_coupling(fit.model(), leading(point.parameters, named_in_job(fit)))},
                       {"g", point.best_g},
                       {"t_cw", dot(fit.problem->curie_weiss_factors, point.parameters)},
                       {"L", best.numerator},
                       {"M", best.denominator},
                       {"sum_of_squares", point.best_misfit()}});
  }
  return valleys;
}

Json separation_json(const Separation& separation) {
  Json json{{"kind", facts_of(separation.kind).name},
            {"temperature", separation.where.temperature},
            {"field", separation.where.field},
            {"difference", separation.difference}};
  if (separation.kind == CurveKind::powder_scattering) json["Q"] = separation.where.q[0];
  if (separation.kind == CurveKind::crystal_scattering) json["h"] = separation.where.q;
  return json;
}

/// What is said of the data as a whole.
Json data_json(const Fit& fit, const FitContext& context) {
  std::vector<std::string> notes;
  for (const DataSource& source : context.sources) {
    for (const std::string& note : source.notes)
      notes.push_back(context.sources.size() == 1 ? note : source.name + ": " + note);
  }
  for (const std::string& decision : decisions_of(fit)) notes.push_back(decision);
  std::size_t points = 0;
  Range temperatures{infinity, 0};
  for (std::size_t i = 0; i < fit.curves.size(); ++i) {
    if (fit.curves[i].points == 0) continue;
    const Curve& curve = fit.problem->curves[i];
    const double own = curve.samples.front().temperature;
    const Range range = against_temperature(curve.kind) ? fit.curves[i].range : Range{own, own};
    temperatures = {std::min(temperatures.lowest, range.lowest), std::max(temperatures.highest, range.highest)};
    points += fit.curves[i].points;
  }
  const std::size_t first = first_fitted(fit);
  return {{"data", context.sources.front().name},
          {"notes", notes},
          {"hamiltonian", hamiltonian_of(fit.model())},
          {"spin", spin_list(fit.model())},
          {"order", fit.problem->models[first].theory->method().order()},
          {"points", points},
          {"t_min", temperatures.lowest},
          {"t_max", temperatures.highest},
          {"weights", curve_json(fit, first)["weights"]}};
}

}  // namespace

std::string fit_json(const Fit& fit, const FitContext& context) {
  Json json = data_json(fit, context);
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  json["parameters"] = Json::array();
  for (const std::size_t place : fit.free) json["parameters"].push_back(unknowns[place].name);
  json["needed"] = Json::object();
  for (const std::size_t place : fit.free) {
    if (unknowns[place].is_energy()) json["needed"][unknowns[place].name] = fit.needs(place);
  }
  if (const std::optional<CurieWeiss>& line = fit.curie_weiss) {
    json["curie_weiss"] = {{"t_cw", line->temperature},
                           {"g", g_from_curie_constant(line->curie_constant, fit.model())},
                           {"t_min", line->fitted_above}};
  }
  if (fit.settings.ground_state) json["ground_state"] = name_of(fit.settings.ground_state->law);
  for (std::size_t i = 0; i < fit.curves.size(); ++i) json["curves"].push_back(curve_json(fit, i));
  for (const Minimum& minimum : fit.minima) json["minima"].push_back(minimum_json(fit, minimum));
  for (const Separation& separation : fit.separations) json["separated_by"].push_back(separation_json(separation));
  if (fit.landscape && fit.settings.grid) json["grid_valleys"] = valleys_json(fit, *fit.landscape);
  if (const std::optional<SeriesChoice>& choice = context.choice) {
    Json& chosen =
        json["chosen"] = {{"settled", choice->settled}, {"more_time_helps", choice->seconds_for_next.has_value()}};
    for (const SeriesKind& kind : series_kinds) {
      if (const std::optional<int> order = choice->orders.*kind.order) chosen["series"][kind.name] = *order;
    }
  }
  json["version"] = program_version();
  json["checksums"] = context.provenance.checksums;
  json["warnings"] = context.warnings;
  return dumped(json);
}

}  // namespace lcse
