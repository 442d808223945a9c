#include "observables/scattering/scattering_method.hpp"

#include "observables/common/missing_series.hpp"
#include "observables/common/observable.hpp"
#include "observables/scattering/correlations.hpp"

namespace lcse {
namespace {

/// A g that has a name is left to the scale.
Scatterers scatterers_for(const Model& model, const std::vector<std::string>& ions) {
  return model.lattice.g_names.empty() ? scatterers_of(model, ions, Vector{}) : scatterers_of(model, ions);
}

class ScatteringMethod : public Method {
 public:
  ScatteringMethod(const Model& model, const Series& series, const Question& question)
      : series_(model, series, scatterers_for(model, question.ions), question.pade),
        pade_(question.pade),
        order_(series.order) {}

  [[nodiscard]] Evaluator at(const Couplings& couplings, const Effort& effort) const override {
    return [this, couplings, effort](const Conditions& point) {
      const ScaledSeries series = series_.at(couplings, {point.probe}).front();
      return Observable{resum_for(point.temperature, series, pade_, effort)}.predict(point.temperature, effort);
    };
  }

  [[nodiscard]] double cost(std::size_t points) const override {
    return static_cast<double>(points) * (approximants_cost / 2 + static_cast<double>(series_.monomials()));
  }

  [[nodiscard]] bool sums_each_point() const override { return true; }
  [[nodiscard]] std::string_view series() const override { return "structure_factor"; }
  [[nodiscard]] int order() const override { return order_; }

 private:
  DiffuseScattering series_;
  PadeOptions pade_;
  int order_;
};

}  // namespace

MethodPointer scattering_method(const Results& results, const Question& question) {
  const Series& series = required_series(results, "structure_factor", 0);
  check_approximants(question.pade, series.order);
  return std::make_shared<ScatteringMethod>(results.model, series, question);
}

}  // namespace lcse
