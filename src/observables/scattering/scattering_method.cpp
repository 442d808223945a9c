#include "observables/scattering/scattering_method.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "observables/common/missing_series.hpp"
#include "observables/common/moments.hpp"
#include "observables/common/observable.hpp"
#include "observables/scattering/order_parameter.hpp"
#include "observables/scattering/reciprocal_space.hpp"
#include "observables/scattering/spectrum.hpp"
#include "observables/scattering/sum_rule.hpp"
#include "observables/series/magnet_type.hpp"
#include "resummation/bounded_sum.hpp"

namespace lcse {
namespace {

/// Below this order there are too few approximants to give the other sums an error.
constexpr int lowest_cold_order = 5;
/// Pade approximants that agree this well are final; beyond the second figure their spread understates their error.
constexpr double settled_spread = 0.001;
constexpr double honest_spread = pade_tolerance;
/// With a spread above this, they hardly count, and are not worth screening.
constexpr double hopeless_spread = 0.2;
/// A sum with less weight than this is not worked out.
constexpr double least_weight = 0.002;
constexpr int zone_samples = 32;
/// A coarse search, which asks for no screening, takes fewer samples, a small box, and less precise values.
constexpr int coarse_zone_samples = 8;
constexpr double coarse_settled_spread = 0.01;

/// An intensity that is not positive is wrong altogether.
double relative_error(const Estimate& estimate) {
  return estimate.spread == 0 ? 0 : estimate.value > 0 ? std::min(estimate.spread / estimate.value, 1e6) : 1e6;
}

/// The largest relative spread from twice this temperature down. Once approximants have parted, a later agreement is
/// chance.
double spread_on_cooling(const Resummation& sum, double temperature) {
  double spread = 0;
  for (int step = 0; step < 7 && spread < hopeless_spread; ++step, temperature *= 1.12) {
    spread = std::max(spread, relative_error(sum.at(temperature)));
  }
  return spread;
}

double error_from_spread(double spread) { return spread * std::max(spread / honest_spread, 1.0); }

/// The weight of the first of two sums with these errors. It reaches 0 and 1, and has no jump.
double weight_of_first(double first, double second) {
  if (first == second) return 0.5;
  const double weight = 1 / (1 + std::pow(first / second, 6));
  return std::clamp((weight - least_weight) / (1 - 2 * least_weight), 0.0, 1.0);
}

/// The mean and the standard deviation of a mixture, so that the error includes the disagreement.
Estimate mixture(const Estimate& first, const Estimate& second, double weight) {
  if (weight == 0 || weight == 1) return weight == 1 ? first : second;
  const double gap = first.value - second.value;
  return {second.value + weight * gap, std::sqrt(weight * first.spread * first.spread +
                                                 (1 - weight) * (second.spread * second.spread + weight * gap * gap))};
}

/// A point at which the approximants agree by chance must not seem better than the zone as a whole. So its
/// error is the root mean square of both.
Estimate with_zone_error(const Estimate& estimate, double zone_error) {
  return {estimate.value, std::hypot(estimate.spread, zone_error * estimate.value) / std::numbers::sqrt2};
}

/// Wave vectors that fill the zone evenly: the multiples of square roots, less their whole parts.
std::vector<Probe> sample_of_zone(const Lattice& lattice) {
  const ReciprocalSpace space(lattice);
  constexpr std::array primes{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31};
  std::vector<Probe> probes;
  for (int n = 1; n <= zone_samples; ++n) {
    Vector reduced = space.reach();
    for (std::size_t i = 0; i < reduced.size(); ++i) {
      reduced[i] *= 2 * std::fmod(n * std::sqrt(primes.at(i % primes.size())), 1.0) - 1;
    }
    probes.push_back({space.cartesian(reduced)});
  }
  return probes;
}

class ScatteringMethod : public Method {
 public:
  ScatteringMethod(const Model& model, const Series& series, const Question& question)
      : model_(model),
        question_(question),
        correlations_(model, series, scatterers_for(model, question), {question.moment}),
        reaches_cold_(question.moment == 0 && question.pade.approximants.empty() && series.order >= lowest_cold_order),
        samples_(sample_of_zone(model.lattice)) {}

  [[nodiscard]] Evaluator at(const Couplings& couplings, const Effort& effort) const override;

  [[nodiscard]] double cost(std::size_t points) const override {
    const double per_point = 2 * approximants_cost + 4 * static_cast<double>(correlations_.pairs().classes().size());
    return static_cast<double>(points) * per_point + static_cast<double>(correlations_.terms()) +
           (reaches_cold_ ? 300 * approximants_cost : 0);
  }

  [[nodiscard]] bool sums_each_point() const override { return true; }
  [[nodiscard]] std::string_view series() const override {
    if (question_.quantity == Quantity::structure_factor) return "structure_factor";
    return is_static() ? "static_susceptibility" : "dynamics";
  }
  [[nodiscard]] int order() const override { return correlations_.order(); }

 private:
  class Sums;

  [[nodiscard]] bool is_static() const { return question_.quantity == Quantity::static_susceptibility; }

  /// Nothing if the model is anisotropic, or its cell too large.
  [[nodiscard]] const SumRuleSetting* sum_rule(BoxSize size) const {
    if (correlations_.is_tensor()) return nullptr;
    const std::scoped_lock lock(mutex_);
    const SumRuleSetting& setting = settings_.try_emplace(size, model_, correlations_, is_static(), size).first->second;
    return setting.grid.points.empty() ? nullptr : &setting;
  }

  Model model_;
  Question question_;
  Correlations correlations_;
  bool reaches_cold_;
  std::vector<Probe> samples_;
  mutable std::mutex mutex_;
  mutable std::map<BoxSize, SumRuleSetting> settings_;
};

/// The three sums at given couplings. It keeps what belongs to each temperature, and to the last probe.
class ScatteringMethod::Sums {
 public:
  Sums(const ScatteringMethod& method, const Couplings& couplings, const Effort& effort)
      : method_(method),
        effort_(effort),
        values_(method.correlations_.at(couplings, method.question_.pade)),
        couplings_(couplings) {}

  Predicted at(const Conditions& point) {
    const double temperature = point.temperature;
    Predicted result = pade_at(point).predict(temperature, effort_);
    if (method_.reaches_cold_) improve(result, temperature);
    result.scale(std::pow(temperature, method_.is_static() ? -1 : method_.question_.moment));
    return result;
  }

 private:
  /// What holds for all probes at one temperature. The errors are relative, and cover three quarters of the zone.
  struct AtTemperature {
    double pade_spread = 0;  // halved, as the least that a single point is taken to have
    double bounded_error = 0;
    std::optional<SumRule> rule{};
    double rule_error = infinity;
  };

  [[nodiscard]] bool is_coarse() const { return effort_.screening == Screening::off; }

  [[nodiscard]] ScaledSeries series_at(const Probe& probe) const {
    const std::vector<ScaledSeries> all = method_.correlations_.seen_by(probe, values_);
    return method_.correlations_.is_tensor() ? along_axes(all, method_.question_.axes) : all.front();
  }

  /// The first temperature at a probe is screened only if that matters. A second one is taken as a sign of more.
  const Observable& pade_at(const Conditions& point) {
    const PadeOptions& options = method_.question_.pade;
    if (!pade_ || point.probe.k != probe_.k || point.probe.is_powder != probe_.is_powder) {
      probe_ = point.probe;
      bounded_.reset();
      is_first_visit_ = true;
      const ScaledSeries series = series_at(probe_);
      pade_.emplace(Observable{Resummation(series, options, Screening::off)});
      const bool counts = !method_.reaches_cold_ || effort_.approximants ||
                          relative_error(pade_->resummation.at(point.temperature)) < hopeless_spread;
      if (counts && effort_.screening == Screening::on) {
        pade_->resummation = resum_for(point.temperature, series, options, effort_);
      }
    } else if (std::exchange(is_first_visit_, false)) {
      pade_->resummation = Resummation(pade_->resummation.series(), options, effort_.screening);
    }
    return *pade_;
  }

  /// Mixes the Pade value with the other sums. While its spread is small, it moves by less than that.
  void improve(Predicted& result, double temperature) {
    const double value = result.estimate.value;
    const double spread = spread_on_cooling(pade_->resummation, temperature);
    const double settled = is_coarse() ? coarse_settled_spread : settled_spread;
    if (spread <= settled) return;
    const double error = error_from_spread(std::max(spread, zone_at(temperature).pade_spread));
    const Estimate cold = cold_sum(temperature);
    const Estimate mixed =
        mixture({value, error * std::abs(value)}, cold, error < 1 ? weight_of_first(error, relative_error(cold)) : 0);
    const double most = spread * std::max(spread / (2 * honest_spread), 1.0);
    const double limit = most < 1 ? (most - settled) * std::abs(value) / (1 - most) : infinity;
    const double taken = std::clamp(mixed.value, value - limit, value + limit);
    result.estimate = {taken, std::hypot(mixed.spread, taken - mixed.value)};
    // A small spread stands if another sum confirms it.
    if (spread <= honest_spread) {
      result.estimate.spread =
          std::min(result.estimate.spread, std::max(spread * std::abs(value), std::abs(cold.value - value)));
    }
    result.size = std::abs(taken);
    result.bias = result.estimate.spread;
  }

  Estimate cold_sum(double temperature) {
    AtTemperature& zone = zone_at(temperature);
    SumRule::Value rule;
    if (zone.rule && weight_of_first(zone.rule_error, zone.bounded_error) > 0) rule = zone.rule->at(probe_);
    const double weight = weight_of_first(std::hypot(zone.rule_error, rule.box_error), zone.bounded_error);
    const Estimate closed = with_zone_error(rule.estimate, zone.rule_error);
    if (weight == 1) return closed;
    if (!bounded_) bounded_.emplace(pade_->resummation.series());
    Estimate bounded = with_zone_error(bounded_->at(temperature), std::min(zone.bounded_error, 10.0));
    if (bounded.value < 0) bounded.spread = std::max(bounded.spread, -bounded.value);
    return mixture(closed, bounded, weight);
  }

  AtTemperature& zone_at(double temperature) {
    const auto [entry, is_new] = zones_.try_emplace(temperature);
    AtTemperature& zone = entry->second;
    if (!is_new) return zone;
    const int samples = is_coarse() ? coarse_zone_samples : zone_samples;
    const auto over_zone = [&](const auto& estimate_at) {
      Vector errors(samples);
      for (int i = 0; i < samples; ++i) errors[i] = relative_error(estimate_at(i));
      std::ranges::sort(errors);
      return errors[3 * samples / 4];
    };
    while (std::ssize(zone_sums_) < samples) {
      const ScaledSeries series = series_at(method_.samples_[zone_sums_.size()]);
      zone_sums_.emplace_back(Resummation(series, {}, Screening::off), series);
    }
    zone.pade_spread = over_zone([&](int i) { return zone_sums_[i].first.at(temperature); }) / 2;
    zone.bounded_error = over_zone([&](int i) { return zone_sums_[i].second.at(temperature); });
    const SumRuleSetting* small = method_.sum_rule(BoxSize::small);
    const SumRuleSetting* setting = is_coarse() ? small : method_.sum_rule(BoxSize::large);
    if (small == nullptr || setting == nullptr) return zone;
    if (!response_) {
      response_.emplace(method_.model_, method_.correlations_.pairs(), small->grid, values_, method_.is_static());
      dimension_ = magnetic_dimension(method_.model_, couplings_);
    }
    zone.rule.emplace(*setting, *response_, dimension_, values_.blank.energy / temperature);
    zone.rule_error = over_zone([&](int i) { return zone.rule->at(method_.samples_[i]).estimate; });
    return zone;
  }

  const ScatteringMethod& method_;
  Effort effort_;
  PairValues values_;
  Couplings couplings_;

  Probe probe_;
  bool is_first_visit_ = true;
  std::optional<Observable> pade_;
  std::optional<BoundedSum> bounded_;

  std::vector<std::pair<Resummation, BoundedSum>> zone_sums_;
  std::optional<InverseResponse> response_;
  int dimension_ = 0;
  std::map<double, AtTemperature> zones_;
};

Evaluator ScatteringMethod::at(const Couplings& couplings, const Effort& effort) const {
  return [sums = std::make_shared<Sums>(*this, couplings, effort)](const Conditions& point) { return sums->at(point); };
}

}  // namespace

const Series& series_by_pairs(const Results& results, const Question& question) {
  if (question.quantity == Quantity::structure_factor) return required_series(results, "structure_factor", 0);
  if (question.quantity == Quantity::static_susceptibility) return required_series(results, "static_susceptibility", 0);
  const int r = question.moment;
  return required_series(results, "dynamics",
                         question.quantity == Quantity::frequency_moment ? r + r % 2 : lowest_spectrum_order);
}

bool scatters_with_g(const Model& model, const Question& question) {
  return model.is_isotropic() && question.g_values && question.g_values->size() == model.lattice.g_names.size();
}

Scatterers scatterers_for(const Model& model, const Question& question) {
  return scatterers_of(model, question.ions, scatters_with_g(model, question) ? question.g_values : std::nullopt);
}

MethodPointer scattering_method(const Results& results, const Question& question) {
  const Series& series = series_by_pairs(results, question);
  check_approximants(question.pade, series.order - question.moment - question.moment % 2);
  return std::make_shared<ScatteringMethod>(results.model, series, question);
}

}  // namespace lcse
