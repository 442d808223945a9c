#include "fit/cold_theory.hpp"

#include <cmath>

#include "fit/field_theory.hpp"
#include "observables/series/thermal_model.hpp"
#include "support/constants.hpp"

namespace lcse {
namespace {

class ColdTheory : public Theory {
 public:
  ColdTheory(const Results& results, const Curve& curve, bool is_chi, GroundState assumed, Slots slots)
      : model_(results, is_chi, curve.directions),
        is_chi_(is_chi),
        assumed_(assumed),
        slots_(slots),
        couplings_(results.model.lattice.couplings.size()),
        order_(results.free_energy.value_or(Series{}).order) {}

  void predict(const Couplings& parameters, SampleView samples, Screening screening,
               Prediction& prediction) const override {
    const ColdThermodynamics cold(model_.at(parameters),
                                  model_.with_known_energy(assumed_, leading(parameters, couplings_)), screening);
    const double unit = constants::curie_unit * (slots_.g ? std::pow(parameters[*slots_.g], 2) : 1);
    for (const Sample& sample : samples) {
      if (!cold.exists()) {
        prediction.add({0, infinity});
        continue;
      }
      const ColdThermodynamics::Values values = cold.at(sample.temperature);
      const Estimate own = is_chi_ ? values.susceptibility : values.specific_heat;
      const double mean_field = slots_.mean_field ? parameters[*slots_.mean_field] : 0;
      const double factor = is_chi_ ? unit / std::max(1 + mean_field * own.value, 1e-3) : constants::gas_constant;
      prediction.add({factor * own.value, factor * own.spread});
    }
  }
  [[nodiscard]] double cost(std::size_t) const override { return 300 * approximants_cost; }
  [[nodiscard]] int order() const override { return order_; }

 private:
  ThermalModel model_;
  bool is_chi_;
  GroundState assumed_;
  Slots slots_;
  std::size_t couplings_;
  int order_;
};

}  // namespace

std::shared_ptr<const Theory> cold_theory_for(const Curve& curve, const Results& results, const GroundState& assumed,
                                              Slots slots) {
  if (!against_temperature(curve.kind)) return nullptr;
  const bool is_chi = curve.kind == CurveKind::susceptibility;
  const bool in_field = is_chi ? free_spin_saturation(results.model, curve.samples.front()) > most_saturation &&
                                     needs_field_series(curve, results)
                               : needs_field_series(curve, results);
  if (in_field) return nullptr;
  return std::make_shared<ColdTheory>(results, curve, is_chi, assumed, slots);
}

}  // namespace lcse
