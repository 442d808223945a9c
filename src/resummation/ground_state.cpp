#include "resummation/ground_state.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "resummation/ground_energy.hpp"
#include "resummation/power_series.hpp"

namespace lcse {
namespace {

using ColdValues = ColdThermodynamics::Values;

constexpr std::array cold_members{&ColdValues::energy, &ColdValues::entropy, &ColdValues::specific_heat,
                                  &ColdValues::free_energy, &ColdValues::susceptibility};

// The errors that no comparison within the method reveals, as measured on exact results.
/// Of an estimated depth, relative to it.
double least_depth_error(HeatLaw law) { return law.gapped() ? 0.003 : 0.007; }
/// Of a value near T = 0, relative to it: corrections to the law make G singular there after all. Under a gap, values
/// fall exponentially, and their relative error grows with the exponent.
double least_cold_error(HeatLaw law, double height) {
  return 0.03 * std::pow(1 - height, 8) * (law.gapped() && height > 0 ? std::max(1.0, -std::log(height)) : 1);
}
/// Of the gap. The curves are fitted to T of a fraction of the gap, where the width of the band still counts. An
/// estimated energy tends to be too low, which raises the gap further.
double least_gap_error(const Estimate& ground_energy) { return ground_energy.spread > 0 ? 0.3 : 0.18; }

/// Only the magnons of a ferromagnetic or ferrimagnetic chain give A < 1.
double chi_power(HeatLaw law) { return (law.gapped() || law.exponent >= 1 ? 1 : -1) * (law.exponent + 1); }

Coefficients with_orders_less(const Coefficients& series, int orders) {
  return {series.begin(), series.end() - orders};
}

/// A long series resolves even a small error of e0, and then has few physical approximants. A shorter one has more, so
/// this many orders may be left unused.
int spare_orders(const ThermalSeries& series) {
  return static_cast<int>(series.ln_z.size()) - 3 - lowest_entropy_order;
}

std::vector<Pade> positive_approximants(const Coefficients& series) {
  std::vector<Pade> all = entropy_approximants(series);
  std::erase_if(all, [](const Pade& approximant) { return !is_positive(approximant); });
  return all;
}

template <class Items, class ValueOf>
Estimate median_over(const Items& items, const ValueOf& value_of) {
  std::vector<double> values;
  values.reserve(items.size());
  for (const auto& item : items) values.push_back(std::invoke(value_of, item));
  return median_and_spread(values);
}

}  // namespace

std::string name_of(HeatLaw law) { return law.gapped() ? "gapped" : fmt::format("T^{:g}", law.exponent); }

ColdThermodynamics::ColdThermodynamics(const ThermalSeries& series, const GroundState& assumed, Screening screening)
    : law_(assumed.law), unit_(series.energy), chi_freezes_(law_.gapped() && series.moment_is_conserved) {
  if (std::ssize(series.ln_z) <= lowest_entropy_order || !(series.ln_z[2] > 0)) return;
  hot_energy_ = -unit_ * series.ln_z[1];
  if (!assumed.energy || screening == Screening::on) estimate_energy(series, screening);
  if (!assumed.energy && !estimated_energy_) return;
  ground_energy_ = assumed.energy ? Estimate{*assumed.energy, 0} : estimated_energy_.value_or(Estimate{});
  const double depth = (hot_energy_ - ground_energy_.value) / unit_;
  if (!(depth > 0)) return;

  const auto add = [&](int orders_less, double its_depth, double weight) {
    Variant variant = make_variant(series, orders_less, its_depth);
    if (variant.curves.empty()) return false;
    variants_.push_back(std::move(variant));
    weights_.push_back(weight);
    return true;
  };
  int unused = 0;
  while (unused + 2 <= spare_orders(series) && make_variant(series, unused, depth).curves.size() < 3) unused += 2;
  if (!add(unused, depth, 0)) return;
  doubtful_ = doubtful_ || variants_.front().curves.size() < 3;
  if (screening == Screening::off) return;
  add(unused + 2, depth, 0.5);
  if (assumed.energy) return;
  // Beside the estimate few approximants are physical, so small steps are scaled up.
  for (const double fraction : {0.3, -0.3}) add(unused, depth + fraction * ground_energy_.spread / unit_, 0.5 / 0.09);
}

void ColdThermodynamics::estimate_energy(const ThermalSeries& series, Screening screening) {
  const auto estimate = [&](int unused) {
    return estimate_depth(EntropySeries(with_orders_less(series.ln_z, unused)), law_);
  };
  const auto is_weak = [](const std::optional<DepthEstimate>& found) { return !found || found->support < 2; };
  int unused = 0;
  std::optional<DepthEstimate> best = estimate(0);
  while (is_weak(best) && unused + 2 <= spare_orders(series)) best = estimate(unused += 2);
  doubtful_ = is_weak(best);
  if (!best) return;
  double error = std::hypot(best->width, least_depth_error(law_));
  if (screening == Screening::on) {
    const std::optional<DepthEstimate> lower = estimate(unused + 2);
    error = std::hypot(error, lower && !is_weak(lower) ? std::log(lower->depth / best->depth) / 2 : 0.01);
  }
  estimated_energy_ = {hot_energy_ - unit_ * best->depth, unit_ * best->depth * error};
}

// chi is a function of y as well. With a gap, each excitation adds a fixed amount to e and to T chi, so that
// T chi / (1 - y) is smooth. Otherwise chi tends to a constant, which makes both chi / y and, since
// 1 - y ~ T^(A + 1), (T chi)^(A + 1) / (1 - y) smooth. In ferromagnetic chains chi ~ 1 / T^2, and the power is
// negative.
ColdThermodynamics::Variant ColdThermodynamics::make_variant(const ThermalSeries& series, int orders_less,
                                                             double depth) const {
  using namespace power_series;
  const EntropySeries entropy(with_orders_less(series.ln_z, orders_less));
  Variant variant{depth, {}, {}, {}};
  for (Pade& approximant : entropy_approximants(entropy.smooth_function(law_, depth))) {
    if (is_physical(approximant, law_)) variant.curves.emplace_back(std::move(approximant), law_, series.ln_z[0]);
  }
  if (std::ssize(series.chi) <= orders_less + 1) return variant;
  const Coefficients beta = entropy.beta(depth);
  const Coefficients curie = composed(with_orders_less(series.chi, orders_less), beta);
  if (!law_.gapped()) variant.power_chi = positive_approximants(partial_sums(power(curie, chi_power(law_))));
  if (chi_power(law_) > 0) {
    variant.chi = positive_approximants(chi_freezes_ ? partial_sums(curie) : product(curie, lowered(beta)));
  }
  return variant;
}

Estimate ColdThermodynamics::chi_of(const Variant& variant, double height, double temperature) const {
  const double y = 1 - height;
  const double factor = chi_freezes_ ? height / temperature : y / unit_;
  Estimate chi = median_over(variant.chi, [&](const Pade& one) { return factor * one(y); });
  if (variant.power_chi.empty()) return chi;
  const Estimate other = median_over(
      variant.power_chi, [&](const Pade& one) { return std::pow(height * one(y), 1 / chi_power(law_)) / temperature; });
  if (variant.chi.empty()) return chi_power(law_) < 0 ? other : chi;
  chi.spread = std::hypot(chi.spread, (other.value - chi.value) / 2);
  return chi;
}

ColdValues ColdThermodynamics::values_of(const Variant& variant, double temperature) const {
  using State = EntropyCurve::State;
  const double depth = unit_ * variant.depth;
  std::vector<State> states;
  states.reserve(variant.curves.size());
  for (const EntropyCurve& curve : variant.curves) states.push_back(curve.at(depth / temperature));
  const Estimate height = median_over(states, &State::height);
  const auto energy_at = [&](double its_height) { return hot_energy_ - depth * (1 - its_height); };
  Values values{
      {energy_at(height.value), depth * height.spread},
      median_over(states, &State::entropy),
      median_over(states, &State::specific_heat),
      median_over(states, [&](const State& one) { return energy_at(one.height) - temperature * one.entropy; }),
      chi_of(variant, height.value, temperature)};
  const double least = least_cold_error(law_, height.value);
  const auto widen = [](Estimate& estimate, double error) { estimate.spread = std::hypot(estimate.spread, error); };
  widen(values.energy, least * depth * height.value);
  widen(values.free_energy, least * depth * height.value);
  for (Estimate* one : {&values.entropy, &values.specific_heat, &values.susceptibility})
    widen(*one, least * one->value);
  if (chi_freezes_ && height.value > 0) {
    widen(values.susceptibility, values.susceptibility.value * height.spread / height.value);
  }
  return values;
}

ColdValues ColdThermodynamics::at(double temperature) const {
  Values best = values_of(variants_.at(0), temperature);
  for (std::size_t i = 1; i < variants_.size(); ++i) {
    const Values other = values_of(variants_[i], temperature);
    for (const auto member : cold_members) {
      if (!std::isfinite((other.*member).spread)) continue;
      const double distance = (other.*member).value - (best.*member).value;
      (best.*member).spread = std::hypot((best.*member).spread, std::sqrt(weights_[i]) * distance);
    }
  }
  return best;
}

std::optional<Estimate> ColdThermodynamics::gap() const {
  if (!law_.gapped() || !exists()) return std::nullopt;
  const auto gap_of = [&](const Variant& variant) {
    return median_over(variant.curves,
                       [&](const EntropyCurve& curve) { return unit_ * variant.depth / curve.end_value(); });
  };
  Estimate gap = gap_of(variants_.front());
  gap.spread = std::hypot(gap.spread, least_gap_error(ground_energy_) * gap.value);
  for (std::size_t i = 1; i < variants_.size(); ++i) {
    gap.spread = std::hypot(gap.spread, std::sqrt(weights_[i]) * (gap_of(variants_[i]).value - gap.value));
  }
  return gap;
}

}  // namespace lcse
