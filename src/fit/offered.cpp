#include "fit/offered.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fit/advice.hpp"
#include "fit/kink.hpp"
#include "fit/lattice_heat.hpp"

namespace lcse {
namespace {

/// Longer curves are averaged down to this many samples, which changes chi by a few parts in a million.
constexpr std::size_t most_samples = 400;
/// The same where each sample needs its own approximants.
constexpr std::size_t most_slow_samples = 80;
constexpr std::size_t most_powder_samples = 200;
constexpr std::size_t most_crystal_samples = 2000;

/// Short-range order grows quickly just above a transition, and the series lags behind it.
constexpr double kink_margin = 1.05;

Samples within_given_ranges(const Curve& curve) {
  Samples samples;
  for (const Sample& sample : curve.samples) {
    const auto excludes = [&](const Range& range) { return range.contains(abscissa(sample, curve.kind)); };
    if (!Range{curve.t_min.value_or(0), curve.t_max}.contains(sample.temperature)) continue;
    if (curve.kind == CurveKind::magnetisation && sample.field < 1e-3 * curve.samples.back().field) continue;
    if (std::ranges::none_of(curve.excluded, excludes)) samples.push_back(sample);
  }
  return samples;
}

/// The lattice is known only where the reference is, and where it does not swamp the spins.
void limit_to_known_lattice(const Curve& curve, Samples& samples) {
  if (curve.lattice_heat == LatticeHeat::reference) {
    const Range known{0.97 * curve.reference.front().temperature, 1.03 * curve.reference.back().temperature};
    std::erase_if(samples, [&](const Sample& sample) { return !known.contains(sample.temperature); });
    if (samples.empty()) throw FitError(curve.name() + ": the reference curve covers none of its temperatures");
  }
  if (curve.t_max < infinity || curve.lattice_heat == LatticeHeat::none) return;
  std::size_t keep = samples.size();
  while (keep > 0 && samples[keep - 1].value > lattice_dominates) --keep;
  if (keep >= 10) samples.resize(keep);
}

std::size_t sample_limit(const Problem& problem, std::size_t curve) {
  const CurveKind kind = problem.curves[curve].kind;
  if (kind == CurveKind::powder_scattering) return most_powder_samples;
  return problem.models[curve].theory->sums_each_sample() ? most_slow_samples : most_samples;
}

Part part_for(const Problem& problem, std::size_t index, const Samples& samples) {
  const Curve& curve = problem.curves[index];
  Part part{index, curve.kind == CurveKind::crystal_scattering
                       ? thinned(samples, most_crystal_samples)
                       : condensed(samples, curve.kind, sample_limit(problem, index))};
  const double size = std::sqrt(signal_of(samples) / static_cast<double>(samples.size()));
  const bool bars = curve.weighting == Weighting::errors;
  part.scatter = relative_scatter(samples, curve.kind);
  if (part.scatter == 0 && is_scattering(curve.kind)) part.scatter = bars ? 1 / size : 0.02;
  const double loosest = is_scattering(curve.kind) ? 0.02 : curve.kind == CurveKind::specific_heat ? 0.01 : 0.005;
  // A curve without noise would otherwise leave nothing of a neighbour that the series reaches less well.
  const double tightest = curve.kind == CurveKind::susceptibility ? 5e-5 : 1e-3;
  part.tolerance = curve.tolerance.value_or(std::clamp(part.scatter, tightest, loosest));
  const double scatter =
      curve.kind == CurveKind::crystal_scattering ? part.scatter * size : weighted_scatter(samples, curve.kind);
  part.noise = std::max({scatter, tightest * size, bars ? 1.0 : 1e-300});
  return part;
}

void apply_cold_limits(Offer& offer, std::size_t index) {
  const Problem& problem = *offer.objective.problem;
  const Curve& curve = problem.curves[index];
  if (!against_temperature(curve.kind)) return;
  offer.kinks[index] = find_kink(between(curve.samples, 0, curve.t_max), curve.kind);
  if (curve.t_min) {
    offer.limits[index] = ColdLimit::given;
    return;
  }
  if (curve.kind == CurveKind::susceptibility && !problem.models[index].theory->knows_field()) {
    // The saturation falls as 1 / T^2.
    const Sample& coldest = curve.samples.front();
    const double excess = free_spin_saturation(problem.model, coldest) / most_saturation;
    offer.raise_floor(index, coldest.temperature * std::sqrt(excess), ColdLimit::field);
  }
  if (const std::optional<double> kink = offer.kinks[index]) {
    offer.raise_floor(index, kink_margin * *kink, ColdLimit::kink);
  }
}

std::size_t distinct_places(const Samples& samples, CurveKind kind) {
  std::size_t places = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (i == 0 || abscissa(samples[i], kind) > 1.001 * abscissa(samples[i - 1], kind)) ++places;
  }
  const bool dense = samples.size() >= 100 && abscissa(samples.back(), kind) > 1.1 * abscissa(samples.front(), kind);
  return dense ? samples.size() : places;
}

}  // namespace

const Part* Offer::part_of(std::size_t curve) const {
  const auto part = std::ranges::find(objective.parts, curve, &Part::curve);
  return part == objective.parts.end() ? nullptr : &*part;
}

bool Offer::raise_floor(std::size_t curve, double temperature, ColdLimit reason) {
  const auto part = std::ranges::find(objective.parts, curve, &Part::curve);
  if (part == objective.parts.end()) return false;
  const SampleView rest = between(part->samples, temperature, infinity);
  const std::size_t fewest = objective.parts.size() == 1 ? objective.unknowns() + 2 * spare_points : 3;
  if (rest.size() == part->samples.size() || rest.size() < fewest) return false;
  part->samples = Samples(rest.begin(), rest.end());
  limits[curve] = reason;
  return true;
}

Offer offer_samples(const Problem& problem) {
  std::vector<Part> parts;
  for (std::size_t i = 0; i < problem.curves.size(); ++i) {
    const Curve& curve = problem.curves[i];
    Samples samples = within_given_ranges(curve);
    if (curve.kind == CurveKind::specific_heat && !samples.empty()) limit_to_known_lattice(curve, samples);
    if (!samples.empty()) parts.push_back(part_for(problem, i, samples));
  }
  const std::size_t count = problem.curves.size();
  Offer offer{
      {problem, std::move(parts)}, std::vector(count, ColdLimit::data), std::vector<std::optional<double>>(count)};
  for (std::size_t i = 0; i < count; ++i) apply_cold_limits(offer, i);
  return offer;
}

void check_samples(const std::vector<Curve>& curves, std::size_t unknowns) {
  std::size_t places = 0;
  bool narrowed = false;
  Range temperatures{infinity, 0};
  for (const Curve& curve : curves) {
    const Samples samples = within_given_ranges(curve);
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
  if (places >= unknowns + spare_points) return;
  throw FitError(
      fmt::format("{}: this fit needs points at {} temperatures or more, and has {} (the data run from {:g} "
                  "to {:g} K); {}",
                  curves.front().source, unknowns + spare_points, places, temperatures.lowest, temperatures.highest,
                  narrowed ? "widen the range" : "give more data, or hold parameters"),
      narrowed ? std::vector{Remedy::lowest_temperature, Remedy::highest_temperature} : std::vector{Remedy::fix});
}

}  // namespace lcse
