// With h = g mu_B B / k_B and m = <Sz>: M = g m in Bohr magnetons, and M / H = curie_unit g^2 m / h in emu/mol.
// A mean field replaces h by h - zJ m.
#include "fit/field_theory.hpp"

#include <cmath>

#include "fit/advice.hpp"
#include "observables/series/field_thermodynamics.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// Below the first of these saturations of free spins, M / H is chi. Below the second it is linear in (h / T)^2.
constexpr double no_saturation = 2e-5;
constexpr double weak_saturation = 4e-3;
/// In tesla. It changes C by (h / J)^2, which is 0.1 % for J = 1 K.
constexpr double weak_field = 0.02;

/// Anisotropic terms conserve the spin along z at most.
bool series_holds_along(const FieldAxes& directions, const Model& model) {
  return model.is_isotropic() || (directions.size() == 1 && std::abs(directions[0][2]) > 1 - 1e-9);
}

class FieldTheory : public Theory {
 public:
  FieldTheory(const Curve& curve, const Results& results, const PadeOptions& pade, Slots slots,
              std::shared_ptr<const Theory> in_zero_field)
      : series_(results, pade),
        model_(results.model),
        kind_(curve.kind),
        axes_(curve.directions.empty() ? FieldAxes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}} : curve.directions),
        slots_(slots),
        in_zero_field_(std::move(in_zero_field)),
        pade_(pade),
        terms_(static_cast<double>(results.field.value_or(Series{}).terms.size())),
        any_strong_(strong_samples(curve.samples) > 0) {}

  void predict(const Couplings& parameters, SampleView samples, Screening screening,
               Prediction& prediction) const override {
    const FieldCurves curves = series_.at(parameters);
    const double g = g_in(parameters);
    const double mean_field = slots_.mean_field ? parameters[*slots_.mean_field] : 0;
    const std::size_t strong = strong_samples(samples);
    for (const Sample& sample : samples.first(strong)) add(curves, sample, g, mean_field, screening, prediction);
    if (strong == samples.size()) return;
    Samples without_field(samples.begin() + static_cast<std::ptrdiff_t>(strong), samples.end());
    for (Sample& sample : without_field) sample.field = 0;
    in_zero_field_->predict(parameters, without_field, screening, prediction);
    prediction.scale_last(weak_saturations(curves, samples.subspan(strong), g, mean_field));
  }
  [[nodiscard]] double cost(std::size_t samples) const override {
    const double sums = any_strong_ ? static_cast<double>(samples) * (slots_.mean_field ? 6 : 1) : 3;
    return terms_ + sums * approximants_cost;
  }
  [[nodiscard]] bool sums_each_sample() const override { return any_strong_; }
  [[nodiscard]] bool knows_field() const override { return true; }
  [[nodiscard]] int order() const override { return series_.order(); }

 private:
  /// The length of n . g; over several axes, its root mean square.
  [[nodiscard]] double g_in(const Couplings& parameters) const {
    if (slots_.g) return parameters[*slots_.g];
    double sum = 0;
    for (const std::array<double, 3>& axis : axes_) sum += std::pow(g_along(model_, parameters, axis), 2);
    return std::sqrt(sum / static_cast<double>(axes_.size()));
  }

  /// How many of the first samples need a sum of their own.
  [[nodiscard]] std::size_t strong_samples(SampleView samples) const {
    std::size_t count = samples.size();
    while (in_zero_field_ && count > 0 && free_spin_saturation(model_, samples[count - 1]) < weak_saturation) --count;
    return count;
  }

  /// M / (H chi) at each sample, by interpolation in b^2 = (h / T)^2 between 0 and the largest b among them.
  [[nodiscard]] static Vector weak_saturations(const FieldCurves& curves, SampleView samples, double g,
                                               double mean_field) {
    const auto b_of = [&](const Sample& one) { return g * constants::kelvin_per_tesla * one.field / one.temperature; };
    const double largest = std::max(b_of(std::ranges::max(samples, {}, b_of)), 1e-3);
    const double tiny = 1e-3 * largest;
    const Observable at_largest = curves.observable(FieldQuantity::magnetisation, 1, largest, Screening::off);
    const Observable at_tiny = curves.observable(FieldQuantity::magnetisation, 1, tiny, Screening::off);
    Vector ratios;
    for (const Sample& sample : samples) {
      const double linear = at_tiny.resummation.at(sample.temperature).value / tiny;
      const double loss = 1 - at_largest.resummation.at(sample.temperature).value / (largest * linear);
      const double stiffness = std::max(1 + mean_field * linear / sample.temperature, 0.05);
      ratios.push_back(1 - loss * std::pow(b_of(sample) / largest, 2) / std::pow(stiffness, 3));
    }
    return ratios;
  }

  void add(const FieldCurves& curves, const Sample& sample, double g, double mean_field, Screening screening,
           Prediction& prediction) const {
    const double temperature = sample.temperature;
    const double h = std::max(g * constants::kelvin_per_tesla * sample.field, 1e-6 * temperature);
    const auto quickly = [&](FieldQuantity quantity, double t, double field) {
      return curves.at(quantity, t, field, Screening::off).value;
    };
    double local = h;
    double stiffness = 1;                                      // 1 + zJ dm/dh
    for (int step = 0; step < 4 && mean_field != 0; ++step) {  // Newton's method
      stiffness = std::max(1 + mean_field * quickly(FieldQuantity::susceptibility, temperature, local), 0.05);
      local -= (local + mean_field * quickly(FieldQuantity::magnetisation, temperature, local) - h) / stiffness;
    }
    if (kind_ != CurveKind::specific_heat) {
      const double unit = kind_ == CurveKind::magnetisation ? g : constants::curie_unit * g * g / h;
      Observable m = curves.observable(FieldQuantity::magnetisation, temperature, local, Screening::off);
      screen_if_unsure(m.resummation, pade_, temperature, screening);
      return prediction.add(m.resummation, temperature, [&](double sum) { return unit * sum; });
    }
    Observable heat = curves.observable(FieldQuantity::specific_heat, temperature, local, Screening::off);
    screen_if_unsure(heat.resummation, pade_, temperature, screening);
    double offset = heat.offset;
    if (mean_field != 0) {
      // The local field follows the temperature, and dS/dh = dm/dT.
      const double slope = (quickly(FieldQuantity::magnetisation, 1.001 * temperature, local) -
                            quickly(FieldQuantity::magnetisation, 0.999 * temperature, local)) /
                           (0.002 * temperature);
      offset -= temperature * mean_field * slope * slope / stiffness;
    }
    prediction.add(heat.resummation, temperature, [&](double sum) { return constants::gas_constant * (offset + sum); });
  }

  FieldThermodynamics series_;
  Model model_;
  CurveKind kind_;
  FieldAxes axes_;
  Slots slots_;
  std::shared_ptr<const Theory> in_zero_field_;
  PadeOptions pade_;
  double terms_;
  bool any_strong_;
};

}  // namespace

bool needs_field_series(const Curve& curve, const Results& results) {
  if (is_scattering(curve.kind)) return false;
  if (curve.kind == CurveKind::magnetisation) return true;
  if (curve.kind == CurveKind::specific_heat) {
    return curve.samples.front().field > weak_field || (results.field && !results.free_energy);
  }
  return results.field && series_holds_along(curve.directions, results.model) &&
         (!results.susceptibility || free_spin_saturation(results.model, curve.samples.front()) > no_saturation);
}

void check_field_series(const Curve& curve, const Results& results) {
  series_needed(curve, results.field, "field");
  if (curve.samples.back().field > weak_field && !series_holds_along(curve.directions, results.model)) {
    throw FitError(
        curve.name() + ": the series of an anisotropic model holds only for a field along z; say so if it is",
        {Remedy::direction});
  }
}

std::shared_ptr<const Theory> field_theory_for(const Curve& curve, const Results& results, const PadeOptions& pade,
                                               Slots slots, std::shared_ptr<const Theory> in_zero_field) {
  check_field_series(curve, results);
  return std::make_shared<FieldTheory>(curve, results, pade, slots, std::move(in_zero_field));
}

}  // namespace lcse
