#include "fit/scattering_theory.hpp"

#include "observables/scattering/correlations.hpp"
#include "observables/scattering/structure_factor.hpp"

namespace lcse {
namespace {

/// A g that has a name is left to the scale.
Scatterers scatterers_for(const Curve& curve, const Model& model) {
  return model.lattice.g_names.empty() ? scatterers_of(model, curve.ions, Vector{}) : scatterers_of(model, curve.ions);
}

class ScatteringTheory : public Theory {
 public:
  ScatteringTheory(const Curve& curve, const Model& model, const Series& series, const PadeOptions& pade)
      : series_(model, series, scatterers_for(curve, model), pade),
        space_(model.lattice),
        pade_(pade),
        is_powder_(curve.kind == CurveKind::powder_scattering),
        order_(series.order) {}

  void predict(const Couplings& parameters, SampleView samples, Screening screening,
               Prediction& prediction) const override {
    std::vector<Probe> probes;
    probes.reserve(samples.size());
    for (const Sample& sample : samples) probes.push_back(probe_at(sample));
    const std::vector<ScaledSeries> all = series_.at(parameters, probes);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      Resummation resummation(all[i], pade_, Screening::off);
      screen_if_unsure(resummation, pade_, samples[i].temperature, screening);
      prediction.add(resummation, samples[i].temperature, [](double sum) { return sum; });
    }
  }
  [[nodiscard]] double cost(std::size_t samples) const override {
    return static_cast<double>(samples) * (approximants_cost / 2 + static_cast<double>(series_.monomials()));
  }
  [[nodiscard]] bool sums_each_sample() const override { return true; }
  [[nodiscard]] int order() const override { return order_; }

 private:
  /// Indices past the lattice's dimension are left out, so that a layer's pattern may be given as h, k, l.
  [[nodiscard]] Probe probe_at(const Sample& sample) const {
    if (is_powder_) return Probe::powder_at(sample.q[0]);
    Vector reduced(sample.q.begin(), sample.q.end());
    reduced.resize(space_.dimension(), 0.0);
    return {space_.cartesian(reduced)};
  }

  DiffuseScattering series_;
  ReciprocalSpace space_;
  PadeOptions pade_;
  bool is_powder_;
  int order_;
};

}  // namespace

std::shared_ptr<const Theory> scattering_theory_for(const Curve& curve, const Results& results,
                                                    const PadeOptions& pade) {
  const Series& series = series_needed(curve, results.structure_factor, "structure_factor");
  check_approximants(pade, series.order);
  return std::make_shared<ScatteringTheory>(curve, results.model, series, pade);
}

}  // namespace lcse
