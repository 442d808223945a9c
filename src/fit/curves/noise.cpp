#include "fit/curves/noise.hpp"

#include <cmath>
#include <tuple>

#include "fit/curves/kind.hpp"
#include "fit/thresholds.hpp"

namespace lcse {
namespace {

/// One draw of the noise at a point.
struct NoiseDraw {
  const Sample* sample;
  double size;
};

/// The fourth divided difference of five neighbours, scaled so that it has the variance of one point. Sweeps in
/// temperature are nearly power laws, so there it is taken of ln(value) against ln T.
double fourth_difference(SampleView five, CurveKind kind) {
  const bool sweep = against_temperature(kind);
  const bool logarithmic = sweep && std::ranges::all_of(five, [](const Sample& one) { return one.value > 0; });
  const auto place = [&](const Sample& one) { return sweep ? std::log(one.temperature) : abscissa(one, kind); };
  double sum = 0;
  double norm = 0;
  for (const Sample& sample : five) {
    double factor = 1;
    for (const Sample& other : five) {
      if (&other != &sample) factor /= place(sample) - place(other) + 1e-9 * static_cast<double>(&sample - &other);
    }
    sum += factor * (logarithmic ? five[2].value * std::log(sample.value) : sample.value);
    norm += factor * factor;
  }
  return sum / std::sqrt(norm);
}

/// The points of a crystal have no order, so each is compared with the nearest.
double nearest_difference(const Sample& sample, SampleView all, CurveKind kind) {
  const Sample& nearest = *std::ranges::min_element(all, {}, [&](const Sample& other) {
    return &other == &sample ? infinity : distance_between(sample, other, kind);
  });
  return (sample.value - nearest.value) / std::sqrt(2.0);
}

std::vector<NoiseDraw> noise_draws(SampleView samples, CurveKind kind) {
  const bool ordered = facts_of(kind).swept != Swept::wave_vector;
  std::vector<NoiseDraw> draws;
  for (std::size_t i = 2; i + 2 < samples.size(); i += 1 + samples.size() / (ordered ? 2000 : 200)) {
    // Where a sweep has fallen far below its size, as under a gap, it shows little of the noise elsewhere.
    if (against_temperature(kind) && std::abs(samples[i].value) < samples[i].size / 2) continue;
    const double difference =
        ordered ? fourth_difference(samples.subspan(i - 2, 5), kind) : nearest_difference(samples[i], samples, kind);
    if (std::isfinite(difference)) draws.push_back({&samples[i], std::abs(difference)});
  }
  return draws;
}

/// The root mean square, without the values above four times the median: those come from kinks and stray points.
double robust_rms(Vector values) {
  if (values.empty()) return 0;
  std::ranges::sort(values);
  values.erase(std::ranges::upper_bound(values, 4 * values[values.size() / 2]), values.end());
  return std::sqrt(dot(values, values) / static_cast<double>(values.size()));
}

/// Compares the likelihoods of noise with one size and of relative noise, both from Laplace's distribution. The error
/// bars of a magnetometer or a calorimeter are seldom the scatter of its points; those of counts are.
Weighting likeliest_weighting(const Curve& curve) {
  if (is_scattering(curve.kind)) return curve.samples.front().error > 0 ? Weighting::errors : Weighting::equal;
  const std::vector<NoiseDraw> draws = noise_draws(curve.samples, curve.kind);
  double absolute = 0;
  double relative = 0;
  double gain = 0;
  for (const NoiseDraw& draw : draws) {
    absolute += draw.size;
    relative += draw.size / draw.sample->size;
    gain += 2 * std::log(draw.sample->size);
  }
  gain += 2 * static_cast<double>(draws.size()) * std::log(relative / absolute);
  return gain > thresholds::equal_weights_gain ? Weighting::equal : Weighting::relative;
}

}  // namespace

void set_weights(Curve& curve) {
  std::ranges::sort(curve.samples, {}, [&](const Sample& one) {
    return std::tuple(against_temperature(curve.kind) ? one.temperature : one.field, one.q, one.value, one.error);
  });
  for (std::size_t i = 0; i < curve.samples.size(); ++i) curve.samples[i].first = i;
  rules_of(curve.kind).set_sizes(curve.samples);
  if (!curve.weighting) curve.weighting = likeliest_weighting(curve);
  if (curve.weighting == Weighting::errors && !(curve.samples.front().error > 0)) {
    throw FitError(curve.source + " has no error bars to take for weights; name their column", {Remedy::error_column});
  }
  for (Sample& sample : curve.samples) {
    sample.weight = 1 / (curve.weighting == Weighting::errors     ? sample.error
                         : curve.weighting == Weighting::relative ? sample.size
                                                                  : 1);
  }
}

double weighted_scatter(SampleView samples, CurveKind kind) {
  Vector weighted;
  for (const NoiseDraw& draw : noise_draws(samples, kind)) weighted.push_back(draw.size * draw.sample->weight);
  return robust_rms(weighted);
}

}  // namespace lcse
