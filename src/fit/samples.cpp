// Weights, bins, scatter and the Curie-Weiss line.
#include "fit/samples.hpp"

#include <algorithm>
#include <cmath>

namespace lcse {
namespace {

/// The fourth divided difference of five neighbours, scaled so that it has the variance of one point, and relative to
/// the middle one. Sweeps in temperature are nearly power laws, so there it is taken of log(value) in log T.
double roughness(SampleView five, CurveKind kind) {
  const bool logarithmic = against_temperature(kind);
  const auto place = [&](const Sample& one) { return logarithmic ? std::log(one.temperature) : abscissa(one, kind); };
  double sum = 0;
  double norm = 0;
  for (const Sample& sample : five) {
    double factor = 1;
    for (const Sample& other : five) {
      if (&other != &sample) factor /= place(sample) - place(other) + 1e-9 * static_cast<double>(&sample - &other);
    }
    sum += factor * (logarithmic ? std::log(sample.value) : sample.value / five[2].value);
    norm += factor * factor;
  }
  return std::abs(sum) / std::sqrt(norm);
}

double typical_roughness(SampleView samples, CurveKind kind, bool weighted) {
  if (kind == CurveKind::crystal_scattering) return 0;  // its points have no order
  Vector distances;
  const std::size_t stride = 1 + samples.size() / 2000;
  for (std::size_t i = 0; i + 5 <= samples.size(); i += stride) {
    const double unit = weighted ? std::abs(samples[i + 2].weight * samples[i + 2].value) : 1;
    const double distance = unit * roughness(samples.subspan(i, 5), kind);
    if (std::isfinite(distance)) distances.push_back(distance);
  }
  if (distances.empty()) return 0;
  std::ranges::sort(distances);
  constexpr double sigma_per_median = 1.4826;  // of the absolute value of Gaussian noise
  return sigma_per_median * distances[distances.size() / 2];
}

/// The neighbours stand in for the point itself, whose own noise would bias the fit downwards.
double size_near(SampleView samples, std::size_t i) {
  return std::sqrt(std::abs(samples[i == 0 ? i : i - 1].value * samples[std::min(i + 1, samples.size() - 1)].value));
}

/// Below a maximum chi may fall to zero while its error does not. The floor serves data that end in noise about zero.
void weigh_by_envelope(Samples& samples) {
  double envelope = 0;
  for (std::size_t i = samples.size() * 3 / 4; i < samples.size(); ++i) envelope += std::abs(samples[i].value);
  envelope = std::max(envelope / static_cast<double>(samples.size()), 1e-30);
  for (std::size_t i = samples.size(); i-- > 0;) {
    envelope = std::max(envelope, size_near(samples, i));
    samples[i].weight = 1 / envelope;
  }
}

void weigh_by_size(Samples& samples, CurveKind kind) {
  double floor = 1e-30;
  for (const Sample& sample : samples) floor += 0.02 * std::abs(sample.value) / static_cast<double>(samples.size());
  if (kind == CurveKind::specific_heat) floor = std::min(floor, 0.01);  // the lattice may raise the mean without limit
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double size = kind == CurveKind::crystal_scattering ? std::abs(samples[i].value) : size_near(samples, i);
    samples[i].weight = 1 / std::max(size, floor);
  }
}

Sample mean_of(SampleView bin) {
  if (bin.size() == 1) return bin[0];
  Sample sum{0, 0, 0, 0, {}, bin[0].first, 0};
  for (const Sample& sample : bin) {
    const double share = sample.weight * sample.weight;
    sum.weight += share;
    sum.temperature += share / sample.temperature;  // a series is nearly linear in 1 / T, so its mean belongs there
    sum.value += share * sample.value;
    sum.field += share * sample.field;
    sum.q[0] += share * sample.q[0];
    sum.count += sample.count;
  }
  const double total = sum.weight;
  return {total / sum.temperature,  sum.value / total, std::sqrt(total), sum.field / total,
          {sum.q[0] / total, 0, 0}, sum.first,         sum.count};
}

}  // namespace

double abscissa(const Sample& sample, CurveKind kind) {
  if (against_temperature(kind)) return sample.temperature;
  if (kind == CurveKind::crystal_scattering) return static_cast<double>(sample.first + 1);
  return kind == CurveKind::powder_scattering ? sample.q[0] : sample.field;
}

void set_weights(Samples& samples, CurveKind kind, Weighting weighting, const Vector& errors) {
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i].first = i;
    samples[i].weight = weighting == Weighting::errors ? 1 / errors[i] : 1;
  }
  if (weighting != Weighting::relative) return;
  if (kind == CurveKind::susceptibility) return weigh_by_envelope(samples);
  weigh_by_size(samples, kind);
}

Weighting weighting_for_noise(SampleView samples, CurveKind kind) {
  if (relative_scatter(samples, kind) < 1e-4) {
    return kind == CurveKind::specific_heat ? Weighting::relative : Weighting::equal;
  }
  SampleView large = samples.first(samples.size() / 2);
  SampleView small = samples.subspan(large.size());
  const auto middle = [](SampleView half) { return half[half.size() / 2].value; };
  if (kind != CurveKind::susceptibility && middle(large) < middle(small)) std::swap(large, small);
  // Noise of one size makes the relative scatter rise as the value falls. In doubt, relative weights are the safer.
  const auto fall = [&](SampleView from, SampleView to) { return middle(from) / middle(to); };
  const auto scatter_rises = [&](SampleView from, SampleView to, double power) {
    return relative_scatter(to, kind) > std::pow(fall(from, to), power) * relative_scatter(from, kind);
  };
  if (!(fall(large, small) > 1.5 && scatter_rises(large, small, 0.7))) return Weighting::relative;
  // On few points that happens by chance too, so the outer quarters of a falling chi must confirm it.
  if (kind != CurveKind::susceptibility || samples.size() < 28) return Weighting::equal;
  const SampleView coldest = samples.first(samples.size() / 4);
  const SampleView hottest = samples.last(samples.size() / 4);
  const bool refuted = fall(coldest, hottest) > fall(large, small) && !scatter_rises(coldest, hottest, 0.5);
  return refuted ? Weighting::relative : Weighting::equal;
}

SampleView between(SampleView samples, double lowest, double highest) {
  const auto begin = std::ranges::lower_bound(samples, lowest, {}, &Sample::temperature);
  return {begin, std::max(begin, std::ranges::upper_bound(samples, highest, {}, &Sample::temperature))};
}

Samples condensed(SampleView samples, CurveKind kind, std::size_t count) {
  if (samples.size() <= count || kind == CurveKind::crystal_scattering) return {samples.begin(), samples.end()};
  const auto place = [&](const Sample& sample) {
    return against_temperature(kind) ? std::log(sample.temperature) : abscissa(sample, kind);
  };
  const double width = (place(samples.back()) - place(samples.front())) / static_cast<double>(count);
  Samples bins;
  while (!samples.empty()) {
    std::size_t size = 1;
    // A bin does not reach across points that were left out.
    while (size < samples.size() && place(samples[size]) <= place(samples[0]) + width &&
           samples[size].first == samples[size - 1].first + samples[size - 1].count) {
      ++size;
    }
    bins.push_back(mean_of(samples.first(size)));
    samples = samples.subspan(size);
  }
  return bins;
}

Samples thinned(SampleView samples, std::size_t count) {
  if (samples.size() <= count) return {samples.begin(), samples.end()};
  Samples chosen;
  chosen.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    chosen.push_back(samples[i * (samples.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
    chosen.back().weight *= std::sqrt(static_cast<double>(samples.size()) / static_cast<double>(count));
  }
  return chosen;
}

double signal_of(SampleView samples) {
  double sum = 0;
  for (const Sample& sample : samples) sum += std::pow(sample.weight * sample.value, 2);
  return sum;
}

double relative_scatter(SampleView samples, CurveKind kind) { return typical_roughness(samples, kind, false); }

double weighted_scatter(SampleView samples, CurveKind kind) { return typical_roughness(samples, kind, true); }

std::optional<CurieWeiss> fit_curie_weiss(SampleView samples) {
  if (samples.size() < 3) return std::nullopt;
  const double highest = samples.back().temperature;
  const SampleView top = between(samples, std::min(highest / 3, samples[samples.size() - 3].temperature), highest);
  // chi T / C + chi T_CW / C = 1
  Vectors columns(2);
  for (const Sample& sample : top) {
    columns[0].push_back(sample.value * sample.temperature);
    columns[1].push_back(sample.value);
  }
  const Vector line = least_squares(columns, Vector(top.size(), 1.0));
  if (!(line[0] > 0)) return std::nullopt;
  return CurieWeiss{1 / line[0], line[1] / line[0], top.front().temperature};
}

}  // namespace lcse
