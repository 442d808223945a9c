// Around each gap between two samples, log(value) against x = log T is fitted twice with six terms: as a polynomial,
// and as a cubic that gains a straight line on the hot side. At a kink the second is far better, and its line starts
// from zero within the gap. At a step in the data, as when a magnetometer changes its range, it does not.
#include "fit/curves/kink.hpp"

#include <algorithm>
#include <cmath>

#include "fit/curves/noise.hpp"
#include "fit/thresholds.hpp"

namespace lcse {
namespace {

struct LocalFit {
  Vector factors;
  double misfit = 0;
};

LocalFit fit_locally(SampleView window, double centre, bool bent) {
  Vectors columns(6);
  Vector rest;
  for (const Sample& sample : window) {
    const double x = std::log(sample.temperature / centre);
    const double weight = sample.weight * sample.value;
    const double hot = x > 0 ? 1 : 0;
    const std::array shapes{1.0, x, x * x, x * x * x, bent ? hot : std::pow(x, 4), bent ? hot * x : std::pow(x, 5)};
    for (std::size_t i = 0; i < shapes.size(); ++i) columns[i].push_back(weight * shapes[i]);
    rest.push_back(weight * std::log(sample.value / window[0].value));
  }
  const Vector factors = least_squares(columns, rest);
  for (std::size_t i = 0; i < columns.size(); ++i) add_scaled(rest, -factors[i], columns[i]);
  return {factors, dot(rest, rest)};
}

/// How much better a kink between samples `hot` - 1 and `hot` describes their neighbours; 0 if there is none.
double gain_by_kink(SampleView samples, std::size_t hot, std::size_t reach, double noise) {
  const std::size_t first = hot - std::min(hot, reach);
  const SampleView window = samples.subspan(first, std::min(hot + reach, samples.size()) - first);
  if (window.size() < 10 || window.back().temperature > 4 * window.front().temperature) return 0;
  if (std::ranges::any_of(window, [](const Sample& sample) { return sample.value <= 0; })) return 0;
  const double gap = std::log(samples[hot].temperature / samples[hot - 1].temperature);
  const double centre = std::sqrt(samples[hot].temperature * samples[hot - 1].temperature);
  const LocalFit bent = fit_locally(window, centre, true);
  const double step = bent.factors[4];
  const double bend = bent.factors[5];
  if (bend > -thresholds::least_kink || std::abs(step / bend) > gap) return 0;
  const double smooth = fit_locally(window, centre, false).misfit;
  const double variance = std::max(bent.misfit / static_cast<double>(window.size() - 6), noise * noise);
  return smooth > 2 * bent.misfit ? (smooth - bent.misfit) / variance : 0;
}

}  // namespace

std::optional<double> find_kink(SampleView samples, CurveKind kind) {
  const Samples bins = binned(samples, kind, 200);
  if (bins.size() < 12) return std::nullopt;
  const double size = std::sqrt(signal_of(bins) / static_cast<double>(bins.size()));
  const double noise = std::max(weighted_scatter(samples, kind), thresholds::least_noise * size);
  std::optional<double> kink;
  double best = thresholds::kink_gain;
  for (std::size_t hot = bins.size() - 5; hot >= 4; --hot) {
    const double gain = std::max(gain_by_kink(bins, hot, 6, noise), gain_by_kink(bins, hot, 11, noise));
    if (gain > best) {
      best = gain;
      kink = std::sqrt(bins[hot].temperature * bins[hot - 1].temperature);
    } else if (kink) {
      break;
    }
  }
  return kink;
}

}  // namespace lcse
