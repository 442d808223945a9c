#include "observables/mean_field.hpp"

#include <algorithm>
#include <utility>

namespace lcse {
namespace {

/// 1 + lambda chi vanishes where the mean field orders the magnet. It is kept above this, so that values stay finite.
constexpr double least_stiffness = 1e-3;

double stiffness_of(double lambda, double chi) { return std::max(1 + lambda * chi, least_stiffness); }

struct LocalField {
  double field = 0;
  double error = 0;  ///< relative
};

/// Solves local (1 + lambda M / local) = field by the secant method.
LocalField local_field(double lambda, const Evaluator& over_field, const Conditions& point) {
  Estimate ratio;
  const auto excess = [&](double local) {
    ratio = over_field({point.temperature, local}).estimate;
    return local * (1 + lambda * ratio.value) / point.field - 1;
  };
  double older = 0;
  double older_excess = -1;
  double local = point.field;
  double left = excess(local);
  for (int step = 0; step < 20 && std::abs(left) > 1e-7 && left != older_excess; ++step) {
    const double next = local - left * (local - older) / (left - older_excess);
    older = local;
    older_excess = left;
    // The local field is parallel to the applied one.
    local = next / point.field > 0 ? next : left < 0 ? 2 * local : local / 2;
    left = excess(local);
  }
  return {local, std::abs(lambda) * ratio.spread / stiffness_of(lambda, ratio.value) +
                     (std::abs(left) > 1e-6 ? std::abs(left) : 0)};
}

/// The local field follows the temperature, and dS/dh = dM/dT. So C changes by -T lambda (dM/dT)^2 / (1 + lambda
/// dM/dh).
double change_of_heat(double lambda, const Evaluator& over_field, double temperature, double local) {
  constexpr double step = 1e-3;
  const auto moment = [&](double t, double h) { return h * over_field({t, h}).estimate.value; };
  const double by_temperature =
      (moment(temperature * (1 + step), local) - moment(temperature * (1 - step), local)) / (2 * step * temperature);
  const double by_field =
      (moment(temperature, local * (1 + step)) - moment(temperature, local * (1 - step))) / (2 * step * local);
  return -temperature * lambda * by_temperature * by_temperature / stiffness_of(lambda, by_field);
}

}  // namespace

double lambda_of_average(const std::vector<AxisResponse>& axes, double temperature) {
  double plain = 0;
  double screened = 0;
  for (const AxisResponse& axis : axes) {
    const double chi = axis.chi({temperature}).estimate.value;
    plain += chi;
    screened += chi / stiffness_of(axis.lambda, chi);
  }
  return plain > 0 && screened > 0 ? static_cast<double>(axes.size()) * (1 / screened - 1 / plain) : 0;
}

Evaluator with_mean_field(Quantity quantity, MeanFieldStrength strength, Evaluator plain, Evaluator over_field) {
  return [quantity, strength = std::move(strength), plain = std::move(plain),
          over_field = std::move(over_field)](const Conditions& point) {
    const double lambda = strength(point.temperature);
    const bool in_field = over_field && point.field != 0 && lambda != 0;
    const LocalField local = in_field ? local_field(lambda, over_field, point) : LocalField{point.field};
    Predicted result = plain({point.temperature, local.field});
    if (powers_of_moment(quantity) == 2) {
      const double stiffness = stiffness_of(lambda, result.estimate.value);
      result.transform([&](double chi) { return chi / stiffness_of(lambda, chi); }, 1 / (stiffness * stiffness));
      result.size = std::max(result.size, std::abs(result.estimate.value));
      if (stiffness == least_stiffness) result.add_bias(result.size);
      return result;
    }
    if (in_field && quantity == Quantity::specific_heat) {
      result.shift(change_of_heat(lambda, over_field, point.temperature, local.field));
    } else if (in_field && is_an_energy(quantity)) {
      result.shift(-std::pow(point.field - local.field, 2) / (2 * lambda));
    }
    result.add_bias(local.error * result.size);
    const bool orders = over_field && point.field == 0 && lambda < 0 &&
                        stiffness_of(lambda, over_field(point).estimate.value) == least_stiffness;
    if (orders) result.add_bias(infinity);
    return result;
  };
}

}  // namespace lcse
