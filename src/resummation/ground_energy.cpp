// Each trial depth gets a score for the agreement of its approximants at T = 0. The estimate is a mean weighted by a
// high power of that score, and not its maximum, so that it moves smoothly with the couplings as a fit needs.
#include "resummation/ground_energy.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "resummation/power_series.hpp"
#include "resummation/resummation.hpp"

namespace lcse {
namespace {

/// Trial depths are these steps apart in their logarithm. Every `coarse_stride`th is tried first.
constexpr double depth_step = 0.0015;
constexpr int coarse_stride = 8;
/// Two approximants coincide if their G(1) differ by less than this fraction.
constexpr double coincidence = 0.03;

struct Agreement {
  double score = 0;
  int approximants = 0;
};

Agreement agreement_at(const EntropySeries& series, HeatLaw law, double depth) {
  std::vector<double> ends;
  Agreement agreement;
  for (const Pade& approximant : entropy_approximants(series.smooth_function(law, depth))) {
    if (!is_physical(approximant, law)) continue;
    const double end = std::log(approximant(1));
    for (const double other : ends) agreement.score += 2 / (1 + std::pow((end - other) / coincidence, 2));
    ends.push_back(end);
  }
  agreement.approximants = static_cast<int>(ends.size());
  return agreement;
}

/// Where s'' diverges, as (e - e0)^(entropy_exponent - 2). Not a number if the approximants do not show it.
double singular_depth(const EntropySeries& series, HeatLaw law, double unit) {
  const Coefficients bend = power_series::derivative(series.beta(unit));
  std::vector<double> poles;
  for (const Pade& one : entropy_approximants(power_series::power(bend, 1 / (2 - law.entropy_exponent())))) {
    if (const std::optional<double> pole = physical_pole(one)) poles.push_back(unit * *pole);
  }
  return poles.empty() ? std::nan("") : median_and_spread(poles).value;
}

}  // namespace

std::optional<DepthEstimate> estimate_depth(const EntropySeries& series, HeatLaw law) {
  // In units of the width of the spectrum per site, the depth runs from 0.57 for the ferromagnetic spin-1/2 chain to
  // about 5 for a ferromagnet with large spins and many neighbours.
  const double width = 1 / std::sqrt(series.beta(1)[1]);
  // The better the series, the narrower the range of depths with physical approximants. So the steps start from one
  // that is sure to lie in it if the series is very good, as it is for dimers.
  const double singular = singular_depth(series, law, width);
  const double origin = singular > 0.45 * width && singular < 6 * width ? singular : width;
  const auto depth_at = [&](double step) { return origin * std::exp(depth_step * step); };
  std::map<int, Agreement> tried;
  const auto attempt = [&](int step) {
    if (!tried.contains(step)) tried[step] = agreement_at(series, law, depth_at(step));
  };
  for (int step = 0; depth_at(step) < 6 * width; step += coarse_stride) attempt(step);
  for (int step = 0; depth_at(step) > 0.45 * width; step -= coarse_stride) attempt(step);
  // A narrow peak of the score may lie between coarse steps, but the number of physical approximants betrays it.
  for (const bool by_score : {false, true}) {
    const int best = std::ranges::max_element(tried, {}, [&](const auto& entry) {
                       return entry.second.score + (by_score ? 0 : 1000 * entry.second.approximants);
                     })->first;
    for (int step = best - 2 * coarse_stride; step <= best + 2 * coarse_stride; ++step) attempt(step);
  }

  double total = 0;
  double mean = 0;
  double square = 0;
  double support = 0;
  for (const auto& [step, agreement] : tried) {
    if (agreement.approximants < 2) continue;
    const double weight = std::pow(agreement.score, 6) * (tried.contains(step + 1) ? 1 : coarse_stride);
    total += weight;
    mean += weight * step;
    square += weight * step * step;
    support += weight * agreement.score / agreement.approximants;
  }
  if (!(total > 0)) return std::nullopt;
  mean /= total;
  return DepthEstimate{depth_at(mean), depth_step * std::sqrt(std::max(square / total - mean * mean, 0.0)),
                       support / total};
}

}  // namespace lcse
