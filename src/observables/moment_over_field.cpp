#include "observables/moment_over_field.hpp"

#include <algorithm>
#include <utility>

#include "observables/common/moments.hpp"
#include "observables/series/numeric_series.hpp"

namespace lcse {
namespace {

/// No magnetometer resolves a smaller relative error.
constexpr double negligible_error = 5e-5;

/// The saturation in a weak field, at given couplings.
struct Saturation {
  /// Turns chi into M / H, and returns the error that this adds.
  double correct(Predicted& chi, const Conditions& point) const {
    const double beta = 1 / point.temperature;
    const double free_spins = free_spin_saturation(casimir, g * point.field * beta);
    if (free_spins == 0) return 0;
    const double ratio = std::abs(chi.estimate.value) / (g * g * casimir / 3 * beta);
    const double enhancement = ratio * ratio * ratio;
    chi.scale(1 / (1 + free_spins * enhancement));
    const double left_out = least_error + std::min(2.0, energy * energy * beta * beta / 2) + free_spins;
    const double error = std::abs(chi.estimate.value) * free_spins * std::max(1.0, enhancement) * left_out;
    chi.add_bias(error);
    return error;
  }

  double casimir;
  double g;
  double energy;
  double least_error;  ///< of the saturation, relative; unlike sites and anisotropy change it from the start
};

class MomentOverField : public Method {
 public:
  MomentOverField(const Model& model, FieldAxes axes, MethodPointer chi, MethodPointer moment)
      : model_(model),
        axes_(std::move(axes)),
        scale_(model),
        casimir_(mean_casimir(model)),
        least_error_(model.is_heisenberg() ? 0.01 : 0.5),
        chi_(std::move(chi)),
        moment_(std::move(moment)) {}

  [[nodiscard]] Evaluator at(const Couplings& couplings, const Effort& effort) const override {
    const Saturation saturation{casimir_, std::sqrt(curie_g_squared(model_, couplings, axes_)), scale_(couplings),
                                least_error_};
    return [this, couplings, effort, saturation, chi = chi_ ? chi_->at(couplings, effort) : nullptr,
            moment = Evaluator()](const Conditions& point) mutable {
      Predicted weak{{0, infinity}};
      if (chi) {
        weak = chi(point);
        const double spread = weak.estimate.spread;
        const double added = saturation.correct(weak, point);
        if (!moment_ || added <= std::max(negligible_error * weak.size, spread / 4)) return weak;
      }
      if (!moment) moment = moment_->at(couplings, effort);
      const double field = std::copysign(std::max(std::abs(point.field), 1e-6 * point.temperature), point.field);
      Predicted exact = moment({point.temperature, field});
      exact.scale(1 / field);
      return exact.estimate.spread <= weak.estimate.spread ? exact : weak;
    };
  }

  [[nodiscard]] double cost(std::size_t points) const override {
    return (chi_ ? chi_->cost(points) : 0) + (moment_ ? moment_->cost(chi_ ? points / 4 : points) : 0);
  }

  [[nodiscard]] bool sums_each_point() const override { return main().sums_each_point(); }
  [[nodiscard]] bool knows_field() const override { return moment_ != nullptr; }
  [[nodiscard]] std::string_view series() const override { return main().series(); }
  [[nodiscard]] int order() const override { return main().order(); }

 private:
  [[nodiscard]] const Method& main() const { return chi_ ? *chi_ : *moment_; }

  Model model_;
  FieldAxes axes_;
  EnergyScale scale_;
  double casimir_;
  double least_error_;
  MethodPointer chi_;
  MethodPointer moment_;
};

}  // namespace

MethodPointer moment_over_field(const Model& model, const FieldAxes& axes, MethodPointer chi, MethodPointer moment) {
  return std::make_shared<MomentOverField>(model, axes, std::move(chi), std::move(moment));
}

}  // namespace lcse
