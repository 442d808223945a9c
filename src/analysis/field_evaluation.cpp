#include "analysis/field_evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/constants.hpp"
#include "analysis/field_thermodynamics.hpp"
#include "support/error.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

std::optional<FieldQuantity> in_field(Quantity quantity) {
  if (quantity == Quantity::magnetisation) return FieldQuantity::magnetisation;
  if (quantity == Quantity::susceptibility) return FieldQuantity::susceptibility;
  if (quantity == Quantity::specific_heat) return FieldQuantity::specific_heat;
  if (quantity == Quantity::energy) return FieldQuantity::energy;
  if (quantity == Quantity::entropy) return FieldQuantity::entropy;
  if (quantity == Quantity::free_energy) return FieldQuantity::free_energy;
  return std::nullopt;
}

/// From a value per site, with Sz as the moment, to the units of the request.
double unit_factor(const EvalRequest& request, double g) {
  const bool molar = request.in_laboratory_units();
  if (request.quantity == Quantity::magnetisation) return g;
  if (request.quantity == Quantity::susceptibility) return molar ? molar_factor(g) : g * g;
  return molar ? constants::avogadro * constants::boltzmann : 1;
}

}  // namespace

bool depends_on_field(Quantity quantity) { return in_field(quantity).has_value(); }

void evaluate_in_field(Evaluation& evaluation, const Results& results) {
  constexpr std::size_t most_points = 1000000;
  const EvalRequest& request = evaluation.request;
  const Vector& fields = request.fields;
  if (fields.size() * request.temperatures.size() > most_points) {
    throw InputError(fmt::format("a table in a field is limited to {} values; ask for fewer", most_points));
  }
  const FieldQuantity quantity = in_field(request.quantity).value_or(FieldQuantity::magnetisation);
  const FieldThermodynamics thermodynamics(results, request.pade);
  const FieldCurves curves = thermodynamics.at(request.couplings);
  const double g = request.g.value_or(1) * g_along(results.model, request.couplings, {0, 0, 1});
  const double factor = unit_factor(request, g);

  evaluation.order = thermodynamics.order();
  evaluation.points.resize(fields.size() * request.temperatures.size());
  for_each_index(fields.size(), request.threads, [&](std::size_t index) {
    const double h = fields[index] * (request.in_tesla ? g * constants::bohr_magneton / constants::boltzmann : 1);
    const double limit = curves.trusted_temperature(quantity, h, request.tolerance);
    for (std::size_t row = 0; row < request.temperatures.size(); ++row) {
      const double temperature = request.temperatures[row];
      Observable observable = curves.observable(quantity, temperature, h);
      const Estimate estimate = curves.within_bounds(quantity, h, observable.at(temperature));
      observable.factor *= factor;
      observable.offset *= factor;
      EvalPoint& point = evaluation.points[row * fields.size() + index] = point_of(observable, temperature, request);
      point.field = fields[index];
      point.estimate = {factor * estimate.value, factor * estimate.spread};
      // Each point has approximants of its own, which may fail between the temperatures that gave the limit.
      const bool agree = estimate.spread <= request.tolerance * std::abs(estimate.value);
      point.trusted_above = agree ? limit : std::max(limit, 1.001 * temperature);
    }
  });
  if (!results.model.is_isotropic() || results.model.has_g()) evaluation.notes.emplace_back("The field is along z.");
}

}  // namespace lcse
