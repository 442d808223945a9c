#include "fit/curves/points.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/curves/kink.hpp"
#include "fit/curves/noise.hpp"
#include "fit/thresholds.hpp"

namespace lcse {
namespace {

Samples usable_samples(const Curve& curve) {
  Samples samples = curve.samples;
  std::erase_if(samples, [&](const Sample& sample) {
    const auto excludes = [&](const Range& range) { return range.contains(abscissa(sample, curve.kind)); };
    return !Range{curve.t_min.value_or(0), curve.t_max}.contains(sample.temperature) ||
           std::ranges::any_of(curve.excluded, excludes);
  });
  if (const auto restrict = rules_of(curve.kind).restrict) restrict(curve, samples);
  return samples;
}

void stop_above_kink(const Curve& curve, Samples& samples, CurvePoints& points) {
  points.kink = find_kink(between(curve.samples, 0, curve.t_max), curve.kind);
  if (!points.kink || curve.t_min) return;
  const SampleView above = between(samples, thresholds::transition_margin * *points.kink, infinity);
  if (above.size() < 3 * thresholds::spare_points || above.size() == samples.size()) return;
  samples = Samples(above.begin(), above.end());
  points.limit = ColdLimit::kink;
}

/// A scatter from few points may be too small by chance, so it is raised; from very few it tells nothing. Error bars
/// hold unless the scatter clearly exceeds them.
double noise_of(const Curve& curve, SampleView samples) {
  const auto count = static_cast<double>(samples.size());
  const double scatter =
      (curve.residual_scatter ? *curve.residual_scatter : weighted_scatter(samples, curve.kind)) * (1 + 4 / count);
  if (curve.weighting == Weighting::errors) return std::max(1.0, scatter / (1 + 8 / count));
  const double typical = std::sqrt(signal_of(samples) / count);
  return std::max(scatter, (count < 8 ? rules_of(curve.kind).systematic : 1e-5) * typical + 1e-300);
}

/// A stray point lies far from two parabolas through its neighbours, which agree with each other.
void leave_out_strays(const Curve& curve, Samples& samples, CurvePoints& points) {
  Samples kept;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Sample& own = samples[i];
    const auto through = [&](std::size_t a, std::size_t b, std::size_t c) {
      const auto place = [&](std::size_t k) { return abscissa(samples[k], curve.kind); };
      return parabola_at(place(i), {place(a), place(b), place(c)},
                         {samples[a].value, samples[b].value, samples[c].value});
    };
    if (i >= 2 && i + 2 < samples.size()) {
      const double left = through(i - 2, i - 1, i + 1);
      const double error = std::abs(left - through(i - 1, i + 1, i + 2)) + points.noise / own.weight;
      if (std::abs(own.value - left) > thresholds::stray_point * (error + rules_of(curve.kind).systematic * own.size)) {
        points.strays.push_back(abscissa(own, curve.kind));
        continue;
      }
    }
    kept.push_back(own);
  }
  samples = kept;
}

std::size_t bin_count(const Curve& curve, const Theory& theory, SampleView samples) {
  if (!against_temperature(curve.kind) || theory.method().sums_each_point()) return rules_of(curve.kind).bins;
  const double span = distance_between(samples.front(), samples.back(), curve.kind);
  return static_cast<std::size_t>((span + 2) / thresholds::bin_width);
}

std::size_t distinct_places(const Samples& samples, CurveKind kind) {
  std::size_t places = 0;
  double last = -infinity;
  for (const Sample& sample : samples) {
    if (abscissa(sample, kind) <= 1.001 * last) continue;
    last = abscissa(sample, kind);
    ++places;
  }
  return places;
}

}  // namespace

CurvePoints points_of(const Curve& curve, const Theory& theory) {
  CurvePoints points{{}, curve.t_min ? ColdLimit::given : ColdLimit::data};
  Samples samples = usable_samples(curve);
  if (samples.empty()) return {{}, ColdLimit::given};
  if (against_temperature(curve.kind)) stop_above_kink(curve, samples, points);
  points.noise = noise_of(curve, samples);
  if (!is_scattering(curve.kind)) leave_out_strays(curve, samples, points);
  points.bins = binned(samples, curve.kind, bin_count(curve, theory, samples));
  std::ranges::reverse(points.bins);
  const double field = points.bins[points.bins.size() / 2].field;
  double extent = 1e-30;
  for (Sample& bin : points.bins) {
    bin.error = std::hypot(points.noise / bin.weight, thresholds::least_noise * bin.size);
    // The readings of one field differ a little, and each new field may cost the forward model much work.
    if (against_temperature(curve.kind) && std::abs(bin.field - field) < 1e-3 * field) bin.field = field;
    extent = std::max(extent, distance_between(bin, points.bins.front(), curve.kind));
  }
  points.correlation_length = rules_of(curve.kind).correlation_length * (against_temperature(curve.kind) ? 1 : extent);
  return points;
}

void check_points(const std::vector<Curve>& curves, std::size_t unknowns) {
  std::size_t places = 0;
  bool narrowed = false;
  Range temperatures{infinity, 0};
  for (const Curve& curve : curves) {
    const Samples samples = usable_samples(curve);
    places += distinct_places(samples, curve.kind);
    narrowed = narrowed || samples.size() < curve.samples.size();
    temperatures = {std::min(temperatures.lowest, curve.samples.front().temperature),
                    std::max(temperatures.highest, curve.samples.back().temperature)};
    if (curve.kind == CurveKind::susceptibility && !samples.empty() &&
        std::ranges::none_of(samples, [](const Sample& sample) { return sample.value > 0; })) {
      throw FitError(curve.name() +
                     ": chi is nowhere positive in the range to fit; check the column and the background subtracted");
    }
  }
  if (places >= unknowns + thresholds::spare_points) return;
  throw FitError(
      fmt::format("{}: this fit needs points at {} temperatures or more, and has {} (the data run from {:g} "
                  "to {:g} K); {}",
                  curves.front().source, unknowns + thresholds::spare_points, places, temperatures.lowest,
                  temperatures.highest, narrowed ? "widen the range" : "give more data, or hold parameters"),
      narrowed ? std::vector{Remedy::lowest_temperature, Remedy::highest_temperature} : std::vector{Remedy::fix});
}

}  // namespace lcse
