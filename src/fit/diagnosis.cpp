// Each check looks at the best minimum and adds a warning or nothing.
#include "fit/diagnosis.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fit/minimise.hpp"

namespace lcse {
namespace {

using Warnings = std::vector<std::string>;

void check_couplings(const Fit& fit, Warnings& warnings) {
  const Minimum& best = fit.minima.front();
  std::vector<std::string> loose;
  for (std::size_t i = 0; i < best.couplings.size(); ++i) {
    if (best.couplings[i].loose) loose.push_back(fit.model.lattice.couplings[i]);
  }
  if (!loose.empty()) {
    warnings.push_back(fmt::format("the data do not fix {}; use --fix, --tie or --bound with what else is known",
                                   fmt::join(loose, ", ")));
  }
  const auto rivals =
      std::ranges::count_if(fit.minima, [](const Minimum& one) { return one.excess < insignificant_excess; });
  if (rivals > 1) {
    warnings.push_back(fmt::format("the first {} minima fit equally well; chi(T) cannot choose between them", rivals));
  }
}

void check_bounds(const Fit& fit, Warnings& warnings) {
  const Solution& best = fit.minima.front().solution;
  const auto check = [&](std::string_view name, double value, Range range, double slack) {
    if (range.is_point() || std::min(value - range.lowest, range.highest - value) > slack) return;
    warnings.push_back(fmt::format("{} has stopped at its bound, so its error means little", name));
  };
  for (const Bound& bound : fit.settings.constraints.bounds()) {
    check(bound.name, dot(bound.factors, best.couplings), bound.range,
          1e-4 * std::sqrt(dot(best.couplings, best.couplings)));
  }
  for (std::size_t i = 0; i < amplitude_count; ++i) {
    check(amplitude_names[i], best.amplitudes[i], fit.settings.ranges[i], 0);
  }
}

void check_series(const Fit& fit, Warnings& warnings) {
  const Minimum& best = fit.minima.front();
  if (best.spread > std::max(0.01, 2 * fit.tolerance)) {
    warnings.push_back(fmt::format(
        "the approximants differ by {:.2g} % at the lowest point fitted, and agree only above {:.3g} K; {}",
        100 * best.spread, best.resummation.trusted_temperature(fit.tolerance),
        fit.settings.t_min ? "raise --t-min, or leave it out" : "these data need a longer series, or another model"));
  }
  if (fit.order < 6) {
    warnings.push_back(
        fmt::format("a series of order {} is too short for the spread of its approximants to be a safe "
                    "guide; compute order 8 or more",
                    fit.order));
  }
}

/// A background too small to show in the residuals can still shift the couplings, so each kind is tried.
void check_background(const Fit& fit, const Objective& objective, Warnings& warnings) {
  const Minimum& best = fit.minima.front();
  if (best.rms < 1e-3 || objective.samples.size() < objective.parameters() + 10) return;
  for (const Amplitude amplitude : {constant_term, curie_tail}) {
    if (!objective.ranges[amplitude].is_point() || objective.ranges[amplitude].lowest != 0) continue;
    Objective wider = objective;
    wider.ranges[amplitude] = {amplitude == curie_tail ? 0 : -infinity, infinity};
    const double left = std::sqrt(minimise(wider, best.solution.couplings, 20).misfit / best.solution.misfit);
    if (!(left < 0.5)) continue;
    warnings.push_back(fmt::format("{} would make the fit markedly better; try {}",
                                   amplitude == curie_tail ? "a Curie tail" : "a constant term",
                                   amplitude == curie_tail ? "--curie-tail" : "--constant"));
  }
}

void check_residuals(const Fit& fit, Warnings& warnings) {
  const double rms = fit.minima.front().rms;
  const double scatter = relative_scatter(fit.fitted());
  if (rms < std::max(0.01, 4 * scatter)) return;
  warnings.push_back(
      fmt::format("the residuals ({:.2g} %) are well above the scatter of the data, so the model misses something; "
                  "try --constant, --curie-tail, a higher --t-min or more couplings",
                  100 * rms));
}

}  // namespace

std::vector<std::string> diagnose(const Fit& fit, const Objective& objective) {
  Warnings warnings;
  check_residuals(fit, warnings);
  check_background(fit, objective, warnings);
  check_series(fit, warnings);
  check_couplings(fit, warnings);
  check_bounds(fit, warnings);
  return warnings;
}

}  // namespace lcse
