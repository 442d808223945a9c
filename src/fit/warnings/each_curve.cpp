// Whether each curve is what the fit takes it for, and whether its range is safe.
#include <fmt/format.h>

#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/curves/magnetometry.hpp"
#include "fit/warnings/warnings.hpp"

namespace lcse {
namespace {

void check_unused_files(Fit& fit) {
  const std::vector<Curve>& curves = fit.problem->curves;
  std::size_t points = 0;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    points += fit.curves[i].points;
    const bool ends_file = i + 1 == curves.size() || curves[i + 1].file != curves[i].file;
    if (!ends_file || std::exchange(points, 0) > 0) continue;
    add_warning(fit, curves[i].source + " is not fitted: " + why_not_fitted(fit.curves[i].cold_limit));
  }
}

void check_form_factors(Fit& fit) {
  const auto lacks_ion = [](const Curve& curve) { return is_scattering(curve.kind) && curve.ions_unknown; };
  if (std::ranges::any_of(fit.problem->curves, lacks_ion)) {
    add_warning(fit, "the scattering is fitted without a form factor, since no ion is named", {Remedy::ion});
  }
  const Lattice& lattice = fit.model().lattice;
  if (std::ranges::any_of(fit.problem->curves, is_scattering, &Curve::kind) && !lattice.g_names.empty() &&
      std::ranges::count(lattice.sites, lattice.sites.front().g, &Site::g) < std::ssize(lattice.sites)) {
    add_warning(fit, "the scattering is fitted as if all sites had one g, because their g are not known");
  }
}

/// A lattice's specific heat is positive. Terms that are not, by more than 3 % of the curve, only make up for a fault
/// of the magnetic model. Without a nuclear term, it also rises.
void check_lattice_heat(Fit& fit, const Part& part) {
  const Curve& curve = fit.problem->curves[part.curve];
  double lowest = infinity;
  for (const Sample& bin : part.samples) {
    const double lattice = fit.background(fit.minima.front(), part.curve, bin);
    lowest = std::min(lowest, lattice);
    const bool rises_to_cold_end = fit.background(fit.minima.front(), part.curve, {1e-3}) > 1;
    if (std::max(-lattice, rises_to_cold_end ? 0 : lattice - lowest) <= 0.03 * bin.size) continue;
    return add_warning(
        fit,
        fmt::format("{}: the lattice's specific heat comes out negative or falling near {:.3g} K, so it hides a "
                    "fault of the model, of the mass or of a subtraction",
                    curve.name(), bin.temperature),
        {Remedy::free_scale, Remedy::lattice_heat});
  }
}

/// What would have been left out, had the range not been given or the rest not been too short.
void check_cold_end(Fit& fit, const Part& part) {
  const auto warn = [&](const std::string& text, Remedy remedy) {
    add_warning(fit, about_curve(fit, part.curve, text), {remedy});
  };
  const FittedCurve& fitted = fit.curves[part.curve];
  const Minimum& best = fit.minima.front();
  const double coldest = part.samples.back().temperature;
  if (fitted.kink > coldest) {
    warn(fmt::format("there is a kink at {:.3g} K, as at a phase transition; fit above it", fitted.kink.value_or(0)),
         Remedy::lowest_temperature);
  }
  if (best.ordering && best.ordering->temperature.value > coldest) {
    warn(fmt::format("these couplings order at {:.3g} K, and no series holds below that; fit above it",
                     best.ordering->temperature.value),
         Remedy::lowest_temperature);
  }
  if (fitted.cold_limit == ColdLimit::residuals) {
    warn(fmt::format("below {:.3g} K the residuals turn systematic, so those points were left out. What sets in there "
                     "(order, a weaker coupling, anisotropy) may bias the rest",
                     fitted.range.lowest),
         Remedy::mean_field);
  }
  if (const double spread = best.quality[part.curve].spread;
      spread > 2 * fitted.tolerance && fitted.cold_limit == ColdLimit::given) {
    warn(
        fmt::format("the series is uncertain by {:.2g} % at the coldest point fitted, so such points count for little; "
                    "raise the lowest temperature, or leave it to the fit",
                    100 * spread),
        Remedy::lowest_temperature);
  }
}

/// Above the couplings, a tail changes chi much as another set of couplings does.
void check_large_tail(Fit& fit) {
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  for (const std::size_t i : fit.free) {
    const double fraction = fit.minima.front().values[i].value / curie_constant_for_g_2(fit.model());
    if (unknowns[i].role != Role::tail ||
        fit.problem->amplitudes[i - fit.problem->parameters.size()].prior.centre > 0 ||
        fit.problem->given_range("tail") || fraction < thresholds::large_tail || fit.implausible_g)
      continue;
    add_warning(fit,
                fmt::format("{} stands for {:.2g} % of the spins, and no cold points confirm it; it may only mimic "
                            "something that the model "
                            "lacks. Compare a fit with the tail held at 0",
                            unknowns[i].name, 100 * fraction),
                {Remedy::fix, Remedy::mean_field});
  }
}

}  // namespace

const char* why_not_fitted(ColdLimit limit) {
  if (limit == ColdLimit::given) return "it lies outside the range given";
  if (limit == ColdLimit::ordering) return "it lies below the ordering temperature of these couplings";
  return limit == ColdLimit::field ? "its field saturates the spins, and there is no series in a field"
                                   : "it is out of the series' reach at these couplings";
}

void check_each_curve(Fit& fit, const Objective& best) {
  check_unused_files(fit);
  check_form_factors(fit);
  int order = limits::order;
  for (const Part& part : best.parts) {
    if (part.samples.empty()) continue;
    if (fit.problem->curves[part.curve].kind == CurveKind::specific_heat) check_lattice_heat(fit, part);
    check_cold_end(fit, part);
    if (const Vector& strays = fit.problem->models[part.curve].strays; !strays.empty()) {
      const std::string others = strays.size() > 1 ? fmt::format(", as do {} more", strays.size() - 1) : "";
      const std::string text =
          fmt::format("left out: the point at {:.4g} lies far off the rest{}", strays.front(), others);
      add_warning(fit, about_curve(fit, part.curve, text), {Remedy::exclude});
    }
    if (fit.minima.front().quality[part.curve].methods_disagree) {
      add_warning(
          fit,
          about_curve(
              fit, part.curve,
              "the series and the clusters differ by more than their errors at some points; the errors allow for it"));
    }
    const Method& method = best.theory(part).method();
    if (method.series() != "clusters") order = std::min(order, method.order());
  }
  check_large_tail(fit);
  if (order >= thresholds::lowest_safe_order) return;
  add_warning(fit, fmt::format("a series of order {} is too short for the spread of its approximants to be a "
                               "safe guide; compute order 8 or more",
                               order));
}

}  // namespace lcse
