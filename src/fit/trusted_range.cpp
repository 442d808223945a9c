// Fits that cover different ranges are ranked by how much of the data they explain, and then compared on common ground.
#include "fit/trusted_range.hpp"

#include <cmath>
#include <utility>

#include "fit/minimise.hpp"
#include "support/threads.hpp"

namespace lcse {
namespace {

/// A curve of which fewer samples are trusted is left out.
constexpr std::size_t fewest_samples = 3;
/// So many samples beyond the unknowns can be fitted by chance, and earn no merit.
constexpr double lucky_samples = 3;

/// The part's samples, followed by hotter ones up to the couplings: far below its reach a series can agree by chance.
Samples with_probes(const Objective& offered, const Part& part, const Couplings& parameters) {
  Samples samples = part.samples;
  if (!against_temperature(offered.problem->curves[part.curve].kind)) return samples;
  const double energy = offered.problem->energy(parameters);
  for (int i = 0; i < 20 && samples.back().temperature < energy; ++i) {
    Sample probe = samples.back();
    probe.temperature *= 1.4;
    samples.push_back(probe);
  }
  return samples;
}

/// Down to T = 0 the theory is less sure than the data, and its errors at neighbouring samples go together. So the
/// samples where it is are fitted too, with weights that make them all count as a few.
Samples with_errors_of_theory(const Part& part, const Curve& curve, const Prediction& prediction) {
  const auto relative = [&](std::size_t i) { return prediction.estimates[i].spread / prediction.estimates[i].value; };
  const auto in_noise = [&](std::size_t i) {
    return relative(i) * part.samples[i].value * part.samples[i].weight / part.noise;
  };
  const double tolerance = curve.t_min ? infinity : curve.tolerance.value_or(cold_tolerance);
  std::size_t first = part.samples.size();
  double unsure = 0;
  for (; first > 0 && relative(first - 1) >= 0 && relative(first - 1) <= tolerance; --first) {
    unsure += std::abs(in_noise(first - 1)) > 1 ? 1 : 0;
  }
  Samples samples;
  for (std::size_t i = first; i < part.samples.size(); ++i) {
    samples.push_back(part.samples[i]);
    samples.back().weight /= std::sqrt(1 + std::max(unsure / 4, 1.0) * in_noise(i) * in_noise(i));
  }
  return samples;
}

Samples trusted_samples(const Objective& offered, const Part& part, const Couplings& parameters) {
  const Curve& curve = offered.problem->curves[part.curve];
  const bool sweep = against_temperature(curve.kind);
  const Theory& theory = offered.theory(part);
  const bool cold = &theory == offered.problem->models[part.curve].cold.get();
  if (sweep && curve.t_min && !cold) return part.samples;
  const Samples samples = with_probes(offered, part, parameters);
  Prediction prediction;
  theory.predict(parameters, samples, theory.sums_each_sample() ? offered.screening : Screening::on, prediction);
  if (cold) return with_errors_of_theory(part, curve, prediction);
  Samples trusted;
  for (std::size_t i = samples.size(); i-- > 0;) {
    const Estimate& estimate = prediction.estimates[i];
    if (estimate.spread <= part.tolerance * estimate.value) {
      if (i < part.samples.size()) trusted.push_back(samples[i]);
    } else if (sweep) {
      break;
    }
  }
  std::ranges::reverse(trusted);
  // Where most of a pattern fails, the rest agrees by chance.
  if (is_scattering(curve.kind) && 2 * trusted.size() < samples.size()) trusted.clear();
  return trusted;
}

/// The hottest samples of each sweep, and the whole of each other curve.
std::vector<Part> last_resort(const Objective& offered) {
  std::vector<Part> parts = offered.parts;
  for (Part& part : parts) {
    if (!against_temperature(offered.problem->curves[part.curve].kind)) continue;
    const std::size_t keep = std::min(part.samples.size(), offered.unknowns() + spare_points);
    part.samples.erase(part.samples.begin(), part.samples.end() - static_cast<std::ptrdiff_t>(keep));
  }
  return parts;
}

double spare_samples(const Objective& objective) {
  return std::max(static_cast<double>(objective.samples()) - static_cast<double>(objective.unknowns()), 1.0);
}

/// Each spare sample counts by the log of how much closer it is fitted than a poor fit would manage.
double merit_of(const Objective& objective, const Solution& solution) {
  const double spare = spare_samples(objective);
  const auto count = static_cast<double>(objective.samples());
  double merit = 0;
  for (std::size_t p = 0; p < objective.parts.size(); ++p) {
    const Part& part = objective.parts[p];
    const double share = static_cast<double>(part.samples.size()) / count;
    const double own = sum_of_squares(objective.rows_of(p, solution.residuals));
    const double cost = own + share * (solution.cost() - objective.data_misfit(solution));
    const double variance = cost * part.noise * part.noise / signal_of(part.samples) * count / spare;
    const double poor = std::max(0.02, 4 * part.scatter);
    merit += share * std::log1p(poor * poor / (variance + std::pow(part.tolerance / 2, 2)));
  }
  merit *= std::max(spare - lucky_samples, 0.01);
  return std::isfinite(merit) ? merit : 0;
}

struct TrustedFit {
  Objective objective;
  Solution solution;
  double merit = 0;  ///< grows with the number of samples covered, and with the closeness of the fit
};

TrustedFit settle(const Objective& offered, Couplings parameters) {
  TrustedRange range = trusted_range(offered, parameters);
  for (int round = 0; round < 6; ++round) {
    parameters = minimise(range.objective, parameters, 10).parameters;
    const std::size_t previous = range.objective.samples();
    range = trusted_range(offered, parameters);
    if (range.objective.samples() == previous && round > 0) break;
  }
  const Solution solution = minimise(range.objective, parameters, 3);
  return {range.objective, solution, merit_of(range.objective, solution)};
}

/// Whether a fit over a shorter range is significantly better there than the leader can be made.
bool overturns(const TrustedFit& rival, const TrustedFit& leader) {
  if (rival.objective.samples() >= leader.objective.samples() || rival.merit < leader.merit / 2) return false;
  const Solution refitted = minimise(rival.objective, leader.solution.parameters, 20);
  return refitted.misfit > rival.solution.cost() * (1.2 + 9 / spare_samples(rival.objective));
}

}  // namespace

TrustedRange trusted_range(const Objective& offered, const Couplings& parameters) {
  TrustedRange range{offered};
  for (Part& part : range.objective.parts) part.samples = trusted_samples(offered, part, parameters);
  std::erase_if(range.objective.parts, [](const Part& part) { return part.samples.size() < fewest_samples; });
  if (range.objective.samples() < std::min(offered.samples(), range.objective.unknowns() + spare_points)) {
    range.objective.parts = last_resort(offered);
    range.padded = true;
  }
  return range;
}

bool is_narrow(const Objective& kept, const Objective& offered) {
  if (2 * kept.samples() > offered.samples()) return false;
  const auto is_wide = [&](const Part& part) {
    return !against_temperature(kept.problem->curves[part.curve].kind) ||
           part.samples.back().temperature > 1.25 * part.samples.front().temperature;
  };
  return kept.samples() < kept.unknowns() + 5 || std::ranges::none_of(kept.parts, is_wide);
}

std::vector<Couplings> best_trusted_fits(const Objective& offered, const std::vector<Couplings>& starts, int threads) {
  std::vector<TrustedFit> fits(starts.size(), {offered, {}});
  for_each_index(starts.size(), threads, [&](std::size_t i) { fits[i] = settle(offered, starts[i]); });
  std::ranges::stable_sort(fits, std::greater(), &TrustedFit::merit);
  std::vector<const TrustedFit*> distinct;
  for (const TrustedFit& fit : fits) {
    const auto is_same = [&](const TrustedFit* other) {
      return widest_gap(offered, other->solution.parameters, fit.solution.parameters).second < same_place;
    };
    if (fit.merit >= fits.front().merit / 2 && std::ranges::none_of(distinct, is_same)) distinct.push_back(&fit);
  }
  for (const TrustedFit*& rival : distinct) {
    if (overturns(*rival, *distinct.front())) std::swap(rival, distinct.front());
  }
  std::vector<Couplings> ends;
  ends.reserve(distinct.size());
  for (const TrustedFit* fit : distinct) ends.push_back(fit->solution.parameters);
  return ends;
}

}  // namespace lcse
