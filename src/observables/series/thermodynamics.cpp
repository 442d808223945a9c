// Each quantity gets its own series, by differentiating the free energy term by term, and its own approximants.
#include "observables/series/thermodynamics.hpp"

#include <cmath>

namespace lcse {
namespace {

/// The first two terms of ln Z are exact constants in every quantity that follows from it.
int first_resummed_order(Quantity quantity) { return quantity == Quantity::susceptibility ? 0 : 2; }

/// What the term of order n in ln Z is multiplied by in C, in E / T, in F / T and in the entropy.
int derivative_factor(Quantity quantity, int n) {
  if (quantity == Quantity::free_energy) return -1;
  if (quantity == Quantity::specific_heat) return n * (n - 1);
  return quantity == Quantity::energy ? -n : 1 - n;
}

}  // namespace

double entropy_of_free_spins(const Model& model) {
  double sum = 0;
  for (const int twice : model.twice_spins()) sum += std::log(twice + 1);
  return sum / static_cast<double>(model.lattice.sites.size());
}

ZeroFieldMethod::ZeroFieldMethod(const Results& results, const Question& question)
    : quantity_(question.quantity),
      pade_(question.pade),
      scale_(results.model),
      series_(required_series(results, ZeroFieldMethod::series(), first_resummed_order(quantity_)), results.model,
              question.axes),
      free_entropy_(entropy_of_free_spins(results.model)) {
  check_approximants(pade_, series_.order() - first_resummed_order(quantity_));
}

Observable ZeroFieldMethod::observable(const Couplings& couplings, Screening screening) const {
  ScaledSeries series = scale_.blank_series(couplings, pade_);
  Coefficients& terms = series.coefficients;
  terms = series_.at(couplings, series.energy);
  if (quantity_ == Quantity::susceptibility) return {Resummation(series, pade_, screening), -1};

  const double mean_energy = -terms[1] * series.energy;  // at T = infinity, where only a single-ion term has one
  for (int n = 0; n <= order(); ++n) terms[n] *= derivative_factor(quantity_, n);
  series.leading_power = first_resummed_order(quantity_);
  terms.erase(terms.begin(), terms.begin() + series.leading_power);
  Observable observable{Resummation(series, pade_, screening)};
  if (is_an_energy(quantity_)) {
    observable.temperature_power = 1;
    observable.offset = mean_energy;
  }
  if (quantity_ == Quantity::entropy) observable.offset = free_entropy_;
  if (quantity_ == Quantity::free_energy) observable.slope = -free_entropy_;
  return observable;
}

Evaluator ZeroFieldMethod::at(const Couplings& couplings, const Effort& effort) const {
  return [sum = observable(couplings, effort.screening), effort](const Conditions& point) {
    return sum.predict(point.temperature, effort);
  };
}

double ZeroFieldMethod::cost(std::size_t) const { return static_cast<double>(series_.size()) + approximants_cost; }

std::string_view ZeroFieldMethod::series() const {
  return quantity_ == Quantity::susceptibility ? "susceptibility" : "free_energy";
}

}  // namespace lcse
