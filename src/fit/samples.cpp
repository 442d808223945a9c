// Weights, bins, scatter and the Curie-Weiss line.
#include "fit/samples.hpp"

#include <algorithm>
#include <cmath>

namespace lcse {
namespace {

/// The fourth divided difference of log chi in log T, scaled so that it has the variance of one point.
double roughness(SampleView five) {
  double sum = 0;
  double norm = 0;
  for (const Sample& sample : five) {
    double factor = 1;
    for (const Sample& other : five) {
      if (&other != &sample) factor /= std::log(sample.temperature / other.temperature) + 1e-9 * (&sample - &other);
    }
    sum += factor * std::log(sample.chi);
    norm += factor * factor;
  }
  return std::abs(sum) / std::sqrt(norm);
}

}  // namespace

Samples weighted_samples(const Vector& temperatures, const Vector& chi, const Vector& errors, Weighting weighting) {
  Samples samples(temperatures.size());
  // Below a maximum chi may fall to zero while its error does not. The floor serves data that end in noise about zero.
  double envelope = 0;
  for (std::size_t i = chi.size() * 3 / 4; i < chi.size(); ++i) envelope += std::abs(chi[i]);
  envelope = std::max(envelope / static_cast<double>(chi.size()), 1e-30);
  for (std::size_t i = samples.size(); i-- > 0;) {
    // The neighbours stand in for the point itself, whose own noise would bias the fit downwards.
    const std::size_t below = i == 0 ? i : i - 1;
    const std::size_t above = std::min(i + 1, chi.size() - 1);
    envelope = std::max(envelope, std::sqrt(std::abs(chi[below] * chi[above])));
    const double scale = weighting == Weighting::relative ? envelope : weighting == Weighting::errors ? errors[i] : 1;
    samples[i] = {temperatures[i], chi[i], 1 / scale};
  }
  return samples;
}

SampleView between(SampleView samples, double lowest, double highest) {
  const auto begin = std::ranges::lower_bound(samples, lowest, {}, &Sample::temperature);
  return {begin, std::max(begin, std::ranges::upper_bound(samples, highest, {}, &Sample::temperature))};
}

Samples condensed(SampleView samples, std::size_t count) {
  if (samples.size() <= count) return {samples.begin(), samples.end()};
  const double width = std::pow(samples.back().temperature / samples.front().temperature, 1.0 / count);
  Samples bins;
  while (!samples.empty()) {
    const SampleView bin = between(samples, 0, samples.front().temperature * width);
    double weight = 0;
    double beta = 0;  // chi is nearly linear in 1 / T, so the mean chi belongs at the mean of that
    double chi = 0;
    for (const Sample& sample : bin) {
      const double share = sample.weight * sample.weight;
      weight += share;
      beta += share / sample.temperature;
      chi += share * sample.chi;
    }
    bins.push_back({bin.size() == 1 ? bin[0].temperature : weight / beta, chi / weight, std::sqrt(weight)});
    samples = samples.subspan(bin.size());
  }
  return bins;
}

double signal_of(SampleView samples) {
  double sum = 0;
  for (const Sample& sample : samples) sum += std::pow(sample.weight * sample.chi, 2);
  return sum;
}

double relative_scatter(SampleView samples) {
  Vector distances;
  const std::size_t stride = 1 + samples.size() / 2000;
  for (std::size_t i = 0; i + 5 <= samples.size(); i += stride) {
    if (const double distance = roughness(samples.subspan(i, 5)); std::isfinite(distance)) {
      distances.push_back(distance);
    }
  }
  if (distances.empty()) return 0;
  std::ranges::sort(distances);
  constexpr double sigma_per_median = 1.4826;  // of the absolute value of Gaussian noise
  return sigma_per_median * distances[distances.size() / 2];
}

Weighting weighting_for_noise(const Vector& temperatures, const Vector& chi) {
  const Samples samples = weighted_samples(temperatures, chi, {}, Weighting::equal);
  if (relative_scatter(samples) < 1e-4) return Weighting::equal;
  const SampleView cold = SampleView(samples).first(samples.size() / 2);
  const SampleView hot = SampleView(samples).subspan(cold.size());
  // Noise of one size makes the relative scatter rise as chi falls. In doubt, relative weights are the safer.
  const double fall = cold[cold.size() / 2].chi / hot[hot.size() / 2].chi;
  const bool one_size = fall > 1.5 && relative_scatter(hot) > std::pow(fall, 0.7) * relative_scatter(cold);
  return one_size ? Weighting::equal : Weighting::relative;
}

std::optional<CurieWeiss> fit_curie_weiss(SampleView samples) {
  if (samples.size() < 3) return std::nullopt;
  const double highest = samples.back().temperature;
  const SampleView top = between(samples, std::min(highest / 3, samples[samples.size() - 3].temperature), highest);
  // chi T / C + chi T_CW / C = 1
  Vectors columns(2);
  for (const Sample& sample : top) {
    columns[0].push_back(sample.chi * sample.temperature);
    columns[1].push_back(sample.chi);
  }
  const Vector line = least_squares(columns, Vector(top.size(), 1.0));
  if (!(line[0] > 0)) return std::nullopt;
  return CurieWeiss{1 / line[0], line[1] / line[0], top.front().temperature};
}

}  // namespace lcse
