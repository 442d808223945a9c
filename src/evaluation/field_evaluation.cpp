#include "evaluation/field_evaluation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "observables/series/field_thermodynamics.hpp"
#include "support/constants.hpp"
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

/// The series is for a field along z. Without anisotropy in H, any other axis differs only in its g.
std::array<double, 3> axis_of_field(const Model& model, const FieldAxes& axes) {
  constexpr std::array<double, 3> z{0, 0, 1};
  if (axes.empty() || (model.is_isotropic() && is_isotropic(model.g_of(0)))) return z;
  if (axes.size() > 1) throw InputError("in a field, an anisotropic magnet has no average over directions; choose one");
  if (!model.is_isotropic() && (axes[0][0] != 0 || axes[0][1] != 0)) {
    throw InputError("an anisotropic magnet has a series in a field only along z, where the field commutes with H");
  }
  return axes[0];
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
  const std::array<double, 3> axis = axis_of_field(results.model, request.axes);
  // The names in g have no values where they do not matter.
  const bool knows_g =
      request.couplings.size() == results.model.lattice.couplings.size() + results.model.lattice.g_names.size();
  const double g = knows_g ? request.g.value_or(1) * g_along(results.model, request.couplings, axis) : 1;
  const double factor = unit_factor(request, g);
  const double origin = curves.origin_of(quantity);

  evaluation.order = thermodynamics.order();
  evaluation.points.resize(fields.size() * request.temperatures.size());
  for_each_index(fields.size(), request.threads, [&](std::size_t index) {
    const double h = fields[index] * (request.in_tesla ? g * constants::kelvin_per_tesla : 1);
    const double limit = curves.trusted_temperature(quantity, h, request.tolerance);
    for (std::size_t row = 0; row < request.temperatures.size(); ++row) {
      const double temperature = request.temperatures[row];
      auto [estimate, observable] = curves.best(quantity, temperature, h);
      observable.scale(factor);
      EvalPoint& point = evaluation.points[row * fields.size() + index] = point_of(observable, temperature, request);
      if (request.bare_series)
        point.bare_series =
            factor * curves.observable(quantity, temperature, h, Screening::off).bare_series_at(temperature);
      point.field = fields[index];
      point.estimate = {factor * estimate.value, factor * estimate.spread};
      // Each point has approximants of its own, which may fail between the temperatures that gave the limit.
      const bool agree = is_within(estimate, request.tolerance, origin);
      point.trusted_above = agree ? limit : std::max(limit, 1.001 * temperature);
    }
  });
}

}  // namespace lcse
