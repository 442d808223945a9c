#include "report/fit_json.hpp"

#include "analysis/constants.hpp"
#include "report/json.hpp"

namespace lcse {
namespace {

Json errors_of(const Fit& fit, const Minimum& minimum, double FittedValue::*part) {
  Vector errors;
  for (const FittedValue& coupling : minimum.couplings) errors.push_back(coupling.*part);
  return {{"couplings", by_coupling(fit.model, errors)},
          {"g", minimum.g.*part},
          {"chi0", minimum.constant.*part},
          {"tail", minimum.tail.*part},
          {"t_cw", minimum.curie_weiss.*part}};
}

Json minimum_json(const Fit& fit, const Minimum& minimum) {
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

Json valleys_json(const Fit& fit, const Landscape& landscape) {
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
  for (const Minimum& minimum : fit.minima) json["minima"].push_back(minimum_json(fit, minimum));
  if (fit.landscape && fit.settings.grid) json["grid_valleys"] = valleys_json(fit, *fit.landscape);
  json["warnings"] = fit.warnings;
  return dumped(json);
}

}  // namespace lcse
