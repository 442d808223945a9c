// Tabulates a quantity, or hands it to the file that does.
#include "evaluation/evaluation.hpp"

#include <algorithm>
#include <cmath>

#include "evaluation/cold_evaluation.hpp"
#include "evaluation/field_evaluation.hpp"
#include "evaluation/scattering_evaluation.hpp"
#include "evaluation/tensor_evaluation.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

std::vector<std::complex<double>> poles_in_beta(const Approximant& approximant, double energy) {
  std::vector<std::complex<double>> poles;
  for (const std::complex<double>& pole : roots_of(approximant.pade.denominator)) {
    const bool real = std::abs(pole.imag()) < 1e-7 * std::abs(pole);
    if (real || pole.imag() > 0) poles.emplace_back(pole.real() / energy, real ? 0 : pole.imag() / energy);
  }
  std::ranges::sort(poles, {}, [](const std::complex<double>& pole) { return std::norm(pole); });
  return poles;
}

}  // namespace

EvalPoint point_of(const Observable& observable, double temperature, const EvalRequest& request) {
  EvalPoint point;
  point.temperature = temperature;
  point.estimate = observable.at(temperature);
  if (request.bare_series) point.bare_series = observable.bare_series_at(temperature);
  if (!request.single_approximants) return point;
  const double energy = observable.resummation.series().energy;
  for (const Approximant& one : observable.resummation.approximants()) {
    point.approximants.push_back({one.degrees, observable.value_of(one, temperature),
                                  one.sound_at(energy / temperature), one.defective, poles_in_beta(one, energy)});
  }
  return point;
}

std::vector<EvalPoint> tabulate(const Observable& observable, const Vector& temperatures, const EvalRequest& request) {
  const double trusted_above = observable.resummation.trusted_temperature(request.tolerance);
  std::vector<EvalPoint> points;
  points.reserve(temperatures.size());
  for (const double temperature : temperatures) {
    points.emplace_back(point_of(observable, temperature, request)).trusted_above = trusted_above;
  }
  return points;
}

double molar_factor(double g) { return constants::curie_unit * g * g; }

double unit_factor(const EvalRequest& request, double g) {
  const bool molar = request.in_laboratory_units();
  if (request.quantity == Quantity::magnetisation) return g;
  if (request.quantity == Quantity::susceptibility) return molar ? molar_factor(g) : g * g;
  return molar ? constants::gas_constant : 1;
}

Evaluation evaluate(const EvalRequest& request, const Results& results) {
  Evaluation evaluation{request, results.model, 0, {}, {}};
  if (!request.fields.empty()) {
    evaluate_in_field(evaluation, results);
    return evaluation;
  }
  if (depends_on_k(request.quantity)) {
    evaluate_scattering(evaluation, results);
    return evaluation;
  }
  evaluation.order = order_for(request.quantity, results);
  if (request.quantity == Quantity::ordering_temperature) {
    evaluate_ordering(evaluation, results);
    return evaluation;
  }
  Observable observable =
      thermodynamic_observable(request.quantity, results, request.couplings, request.pade, request.axes);
  observable.scale(unit_factor(request, request.g.value_or(1)));
  evaluation.points = tabulate(observable, request.temperatures, request);
  if (request.ground_state) continue_to_ground_state(evaluation, *request.ground_state, results);
  if (request.whole_tensor) add_tensor(evaluation, results);
  return evaluation;
}

}  // namespace lcse
