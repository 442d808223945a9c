// With h = g mu_B B / k_B and m = <Sz>: M = g m in Bohr magnetons, and M / H = curie_unit g^2 m / h in emu/mol.
// A mean field replaces h by h - zJ m.
#include "fit/field_theory.hpp"

#include <cmath>

#include "analysis/constants.hpp"
#include "analysis/field_thermodynamics.hpp"
#include "fit/advice.hpp"

namespace lcse {
namespace {

/// Below this saturation of free spins, the estimate of it that goes with the series in zero field is good enough.
constexpr double weak_saturation = 5e-4;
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
        terms_(static_cast<double>(results.field.value_or(Series{}).terms.size())) {}

  void predict(const Couplings& parameters, SampleView samples, Screening screening,
               Prediction& prediction) const override {
    const FieldCurves curves = series_.at(parameters);
    const double g = g_in(parameters);
    const double mean_field = slots_.mean_field ? parameters[*slots_.mean_field] : 0;
    const auto is_weak = [&](const Sample& one) { return free_spin_saturation(model_, one) < weak_saturation; };
    for (; !samples.empty(); samples = samples.subspan(1)) {
      if (in_zero_field_ && std::ranges::all_of(samples, is_weak)) {
        return in_zero_field_->predict(parameters, samples, screening, prediction);
      }
      add(curves, samples.front(), g, mean_field, screening, prediction);
    }
  }
  [[nodiscard]] double cost(std::size_t samples) const override {
    return terms_ + static_cast<double>(samples) * approximants_cost * (slots_.mean_field ? 6 : 1);
  }
  [[nodiscard]] bool sums_each_sample() const override { return true; }
  [[nodiscard]] bool knows_field() const override { return true; }
  [[nodiscard]] int order() const override { return series_.order(); }

 private:
  /// The length of n . g; over several axes, its root mean square.
  [[nodiscard]] double g_in(const Couplings& parameters) const {
    if (slots_.g) return parameters[*slots_.g];
    const Matrix g = model_.g_of(0);
    double sum = 0;
    for (const std::array<double, 3>& axis : axes_) {
      for (int b = 0; b < 3; ++b) {
        double component = 0;
        for (int a = 0; a < 3; ++a) {
          for (const auto& [name, factor] : g[a][b]) {
            component +=
                axis[a] * factor.value() * (name == no_name ? 1 : parameters[model_.lattice.couplings.size() + name]);
          }
        }
        sum += component * component;
      }
    }
    return std::sqrt(sum / static_cast<double>(axes_.size()));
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
      const Observable m = curves.observable(FieldQuantity::magnetisation, temperature, local, screening);
      return prediction.add(m.resummation, temperature, [&](double sum) { return unit * sum; });
    }
    const Observable heat = curves.observable(FieldQuantity::specific_heat, temperature, local, screening);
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
  double terms_;
};

}  // namespace

bool needs_field_series(const Curve& curve, const Results& results) {
  if (is_scattering(curve.kind)) return false;
  if (curve.kind == CurveKind::magnetisation) return true;
  if (curve.kind == CurveKind::specific_heat) {
    return curve.samples.front().field > weak_field || (results.field && !results.free_energy);
  }
  return results.field && series_holds_along(curve.directions, results.model) &&
         (!results.susceptibility || free_spin_saturation(results.model, curve.samples.front()) > weak_saturation);
}

std::shared_ptr<const Theory> field_theory_for(const Curve& curve, const Results& results, const PadeOptions& pade,
                                               Slots slots, std::shared_ptr<const Theory> in_zero_field) {
  series_needed(curve, results.field, "field");
  if (curve.samples.back().field > weak_field && !series_holds_along(curve.directions, results.model)) {
    throw FitError(
        curve.name() + ": the series of an anisotropic model holds only for a field along z; say so if it is",
        {Remedy::direction});
  }
  return std::make_shared<FieldTheory>(curve, results, pade, slots, std::move(in_zero_field));
}

}  // namespace lcse
