// The theories in zero field, and the choice of a theory for a curve.
#include "fit/theory.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fit/advice.hpp"
#include "fit/field_theory.hpp"
#include "fit/scattering_theory.hpp"
#include "fit/settings.hpp"
#include "observables/series/thermodynamics.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

/// One family of approximants serves all temperatures.
class ZeroFieldTheory : public Theory {
 public:
  ZeroFieldTheory(const Model& model, const Series& series, const FieldAxes& axes, PadeOptions pade)
      : series_(series, model, axes), scale_(model), pade_(std::move(pade)) {}

  [[nodiscard]] double cost(std::size_t) const override {
    return static_cast<double>(series_.size()) + approximants_cost;
  }
  [[nodiscard]] int order() const override { return series_.order(); }

 protected:
  NumericSeries series_;
  EnergyScale scale_;
  PadeOptions pade_;
};

/// chi = curie_unit g^2 s / T, where s = chi / beta is the series. A mean field zJ turns s into s / (1 + zJ s / T).
class SusceptibilityTheory : public ZeroFieldTheory {
 public:
  SusceptibilityTheory(const Model& model, const Series& series, const FieldAxes& axes, PadeOptions pade, Slots slots)
      : ZeroFieldTheory(model, series, axes, std::move(pade)),
        slots_(slots),
        casimir_(mean_casimir(model)),
        saturation_(free_spin_saturation(model, {1, 0, 1, 1})),
        least_doubt_(!model.is_heisenberg() ? 0.5
                     : slots.g              ? 0.01
                                            : 0.15) {}

  void predict(const Couplings& parameters, SampleView samples, Screening screening,
               Prediction& prediction) const override {
    ScaledSeries series = scale_.blank_series(parameters, pade_);
    series.coefficients = series_.at(parameters, series.energy);
    const Resummation resummation(series, pade_, screening);
    const double free_spins = series.coefficients[0];
    const double unit = constants::curie_unit * (slots_.g ? std::pow(parameters[*slots_.g], 2) : 1);
    const double mean_field = slots_.mean_field ? parameters[*slots_.mean_field] * casimir_ / (3 * free_spins) : 0;
    // A g far from 2 comes from a wrong unit, which does not change the saturation.
    const double half_g = slots_.g ? std::clamp(parameters[*slots_.g] / 2, 0.8, 1.4) : 1;
    for (const Sample& sample : samples) {
      const double beta = 1 / sample.temperature;
      const double saturation = saturation_ * std::pow(half_g * sample.field * beta, 2);
      // To first order in the couplings, the saturation of free spins is multiplied by (chi / chi of free spins)^3.
      const auto enhancement = [&](double sum) { return sum * sum * sum / (free_spins * free_spins * free_spins); };
      prediction.add(resummation, sample.temperature, [&](double sum) {
        sum /= std::max(1 + mean_field * beta * sum, 1e-3);
        return unit * beta * sum / (1 + saturation * std::abs(enhancement(sum)));
      });
      if (saturation == 0) continue;
      // That leaves out the second order, and may take g for 2.
      const double chi = prediction.estimates.back().value;
      const double unknown = least_doubt_ + std::min(2.0, std::pow(series.energy * beta, 2) / 2) + saturation;
      prediction.add_bias(std::abs(chi) * saturation * std::max(1.0, enhancement(chi / (unit * beta))) * unknown);
    }
  }

 private:
  Slots slots_;
  double casimir_;
  double saturation_;   // at 1 T and 1 K
  double least_doubt_;  // in that, relative
};

/// C / R is the sum of n (n - 1) times the term of order n in ln Z.
class SpecificHeatTheory : public ZeroFieldTheory {
 public:
  SpecificHeatTheory(const Model& model, const Series& series, PadeOptions pade)
      : ZeroFieldTheory(model, series, {}, std::move(pade)) {}

  void predict(const Couplings& parameters, SampleView samples, Screening screening,
               Prediction& prediction) const override {
    ScaledSeries series = scale_.blank_series(parameters, pade_);
    const Coefficients terms = series_.at(parameters, series.energy);
    series.leading_power = 2;
    for (int n = 2; n <= series_.order(); ++n) series.coefficients.push_back(n * (n - 1) * terms[n]);
    const Resummation resummation(series, pade_, screening);
    for (const Sample& sample : samples) {
      prediction.add(resummation, sample.temperature, [](double sum) { return constants::gas_constant * sum; });
    }
  }
};

}  // namespace

void Prediction::add_median(Estimate median) {
  estimates.push_back(median);
  if (!detailed) return;
  biases.push_back(0);
  for (Variant& variant : variants) variant.values.push_back(median.value);
}

void Prediction::set_variant(std::size_t index, const Approximant& approximant, double x, double value) {
  if (index == variants.size()) {
    variants.push_back({approximant.degrees});
    for (const Estimate& estimate : estimates) variants.back().values.push_back(estimate.value);
  }
  Variant& variant = variants[index];
  variant.values.back() = value;
  variant.before_poles = variant.before_poles && x < approximant.first_pole;
  variant.sound = variant.sound && approximant.sound_at(x);
}

void Prediction::add(Estimate estimate) {
  add_median({estimate.value, 0});
  add_bias(estimate.spread);
}

void Prediction::add_bias(double bias) {
  estimates.back().spread += bias;
  if (detailed) biases.back() += bias;
}

void Prediction::scale_last(const Vector& factors) {
  const std::size_t first = estimates.size() - factors.size();
  for (std::size_t i = 0; i < factors.size(); ++i) {
    estimates[first + i].value *= factors[i];
    for (Variant& variant : variants) variant.values[first + i] *= factors[i];
  }
}

void screen_if_unsure(Resummation& unscreened, const PadeOptions& pade, double temperature, Screening screening) {
  if (screening == Screening::off) return;
  // Past a pole that they share, approximants agree too. But there the plain sum does not follow them.
  const Estimate sum = unscreened.at(temperature);
  const double size = std::abs(sum.value);
  if (sum.spread < 2e-5 * size && std::abs(unscreened.bare_series_at(temperature) - sum.value) < 0.3 * size) return;
  unscreened = Resummation(unscreened.series(), pade, screening);
}

const Series& series_needed(const Curve& curve, const std::optional<Series>& series, std::string_view name) {
  if (series && series->order >= 2) return *series;
  throw FitError(fmt::format(
      "{0}: this fit needs the {1} series to order 2 at least, and 8 or more to be of use; put '{1}: 10' under "
      "'series:' in the job and run it to its end",
      curve.name(), name));
}

double free_spin_saturation(const Model& model, const Sample& sample) {
  const double b = 2 * constants::kelvin_per_tesla * sample.field / sample.temperature;
  return b == 0 ? 0 : (2 * mean_casimir(model) + 1) * b * b / 30;
}

void check_series_for(const Curve& curve, const Results& results) {
  if (is_scattering(curve.kind)) {
    series_needed(curve, results.structure_factor, "structure_factor");
  } else if (needs_field_series(curve, results)) {
    check_field_series(curve, results);
  } else if (curve.kind == CurveKind::susceptibility) {
    series_needed(curve, results.susceptibility, "susceptibility");
  } else {
    series_needed(curve, results.free_energy, "free_energy");
  }
}

std::shared_ptr<const Theory> theory_for(const Curve& curve, const Results& results, const PadeOptions& pade,
                                         Slots slots) {
  if (is_scattering(curve.kind)) return scattering_theory_for(curve, results, pade);
  const bool in_field = needs_field_series(curve, results);
  std::shared_ptr<const Theory> in_zero_field;
  if (curve.kind == CurveKind::susceptibility && (!in_field || results.susceptibility)) {
    const Series& series = series_needed(curve, results.susceptibility, "susceptibility");
    check_approximants(pade, series.order);
    in_zero_field = std::make_shared<SusceptibilityTheory>(results.model, series, curve.directions, pade, slots);
  } else if (!in_field) {
    const Series& series = series_needed(curve, results.free_energy, "free_energy");
    check_approximants(pade, series.order - 2);
    in_zero_field = std::make_shared<SpecificHeatTheory>(results.model, series, pade);
  }
  return in_field ? field_theory_for(curve, results, pade, slots, in_zero_field) : in_zero_field;
}

}  // namespace lcse
