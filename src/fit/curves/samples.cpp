#include "fit/curves/samples.hpp"

#include <algorithm>
#include <cmath>

namespace lcse {
namespace {

double smooth_abscissa(const Sample& sample, CurveKind kind) {
  return against_temperature(kind) ? std::log(sample.temperature) : abscissa(sample, kind);
}

/// The mean of a function over a bin, with the weights of its points.
template <class Function>
double mean_over(SampleView bin, const Function& function) {
  double sum = 0;
  double total = 0;
  for (const Sample& sample : bin) {
    sum += sample.weight * sample.weight * function(sample);
    total += sample.weight * sample.weight;
  }
  return sum / total;
}

/// What is not swept is taken from the middle point.
Sample mean_sample(SampleView bin, CurveKind kind) {
  Sample mean = bin[bin.size() / 2];
  if (bin.size() == 1) return mean;
  const double place = mean_over(bin, [&](const Sample& one) { return smooth_abscissa(one, kind); });
  if (against_temperature(kind)) {
    mean.temperature = std::exp(place);
  } else {
    (is_scattering(kind) ? mean.q[0] : mean.field) = place;
  }
  mean.value = mean_over(bin, [](const Sample& one) { return one.value; });
  mean.weight = 1 / std::sqrt(mean_over(bin, [](const Sample& one) { return std::pow(one.weight, -2); }) /
                              static_cast<double>(bin.size()));
  mean.first = bin.front().first;
  mean.count = bin.size();
  return mean;
}

/// The mean of a curved function is not its value at the mean place. A parabola through three bins gives the
/// difference. Sweeps in temperature are nearly power laws, so there it goes through the logarithms.
double bias_of_mean(SampleView bin, const Sample& mean, SampleView three, CurveKind kind) {
  const bool logarithmic = against_temperature(kind) &&
                           std::ranges::all_of(three, [](const Sample& one) { return one.value > one.size / 10; });
  std::array<double, 3> places{};
  std::array<double, 3> values{};
  for (std::size_t i = 0; i < 3; ++i) {
    places[i] = smooth_abscissa(three[i], kind);
    values[i] = logarithmic ? std::log(three[i].value) : three[i].value;
  }
  const auto smooth = [&](const Sample& one) {
    const double value = parabola_at(smooth_abscissa(one, kind), places, values);
    return logarithmic ? std::exp(value) : value;
  };
  const double bias = mean_over(bin, smooth) - smooth(mean);
  return std::isfinite(bias) ? bias : 0;
}

}  // namespace

double abscissa(const Sample& sample, CurveKind kind) {
  const Swept swept = facts_of(kind).swept;
  if (swept == Swept::wave_vector) return static_cast<double>(sample.first + 1);
  return swept == Swept::temperature ? sample.temperature : swept == Swept::q ? sample.q[0] : sample.field;
}

double distance_between(const Sample& a, const Sample& b, CurveKind kind) {
  if (is_scattering(kind)) return std::hypot(a.q[0] - b.q[0], a.q[1] - b.q[1], a.q[2] - b.q[2]);
  return std::abs(against_temperature(kind) ? std::log(a.temperature / b.temperature) : a.field - b.field);
}

SampleView between(SampleView samples, double lowest, double highest) {
  const auto begin = std::ranges::lower_bound(samples, lowest, {}, &Sample::temperature);
  return {begin, std::max(begin, std::ranges::upper_bound(samples, highest, {}, &Sample::temperature))};
}

Samples binned(SampleView samples, CurveKind kind, std::size_t count) {
  if (samples.empty() || facts_of(kind).swept == Swept::wave_vector) return thinned(samples, count);
  // Bins of two would leave far fewer than `count`, and would blur the knee of a cold isotherm.
  if (!against_temperature(kind) && 2 * samples.size() <= 3 * count) return {samples.begin(), samples.end()};
  const double hot_end = against_temperature(kind) ? 2 / samples.back().temperature : 0;
  const auto place = [&](const Sample& one) { return smooth_abscissa(one, kind) + hot_end * one.temperature; };
  const double width = (place(samples.back()) - place(samples.front())) / static_cast<double>(count);
  std::vector<SampleView> bins;
  Samples means;
  for (; !samples.empty(); samples = samples.subspan(bins.back().size())) {
    std::size_t size = 1;
    // A bin does not reach across points that were left out.
    while (size < samples.size() && place(samples[size]) <= place(samples[0]) + width &&
           samples[size].first == samples[size - 1].first + 1) {
      ++size;
    }
    bins.push_back(samples.first(size));
    means.push_back(mean_sample(bins.back(), kind));
  }
  Samples corrected = means;
  for (std::size_t i = 0; i < bins.size() && bins.size() >= 3; ++i) {
    const SampleView three = SampleView(means).subspan(std::clamp<std::size_t>(i, 1, bins.size() - 2) - 1, 3);
    if (bins[i].size() > 1) corrected[i].value -= bias_of_mean(bins[i], means[i], three, kind);
  }
  return corrected;
}

Samples thinned(SampleView samples, std::size_t count) {
  if (samples.size() <= count) return {samples.begin(), samples.end()};
  Samples chosen(count);
  for (std::size_t i = 0; i < count; ++i) chosen[i] = samples[i * (samples.size() - 1) / (count - 1)];
  return chosen;
}

double signal_of(SampleView samples) {
  double sum = 0;
  for (const Sample& sample : samples) sum += std::pow(sample.weight * sample.value, 2);
  return sum;
}

double parabola_at(double x, const std::array<double, 3>& places, const std::array<double, 3>& values) {
  const double left = (values[1] - values[0]) / (places[1] - places[0]);
  const double right = (values[2] - values[1]) / (places[2] - places[1]);
  return values[0] + (x - places[0]) * (left + (x - places[1]) * (right - left) / (places[2] - places[0]));
}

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
