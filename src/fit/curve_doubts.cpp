#include "fit/curve_doubts.hpp"

#include <fmt/format.h>

#include <utility>

namespace lcse {
namespace {

void doubt_directions(Fit& fit) {
  const auto unnamed = [](const Curve& curve) {
    return curve.kind == CurveKind::susceptibility && curve.directions.empty();
  };
  if (!tells_directions_apart(fit.model()) || std::ranges::count_if(fit.problem->curves, unnamed) < 2) return;
  fit.warnings.push_back(
      {"several curves of chi name no direction of the field, and are all taken for powders", {Remedy::direction}});
}

void doubt_unused_files(Fit& fit) {
  const std::vector<Curve>& curves = fit.problem->curves;
  std::size_t points = 0;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    points += fit.curves[i].points;
    const bool ends_file = i + 1 == curves.size() || curves[i + 1].file != curves[i].file;
    if (!ends_file || std::exchange(points, 0) > 0) continue;
    fit.warnings.push_back(
        {fmt::format("{} is not fitted: {}", curves[i].source,
                     fit.curves[i].cold_limit == ColdLimit::series ? "it is out of the series' reach at these couplings"
                                                                   : "it lies outside the range given")});
  }
}

void doubt_form_factors(Fit& fit) {
  const auto in_doubt = [](const Curve& curve) { return is_scattering(curve.kind) && curve.ions_unknown; };
  if (std::ranges::any_of(fit.problem->curves, in_doubt)) {
    fit.warnings.push_back({"the scattering is fitted without a form factor, since no ion is named", {Remedy::ion}});
  }
  const Lattice& lattice = fit.model().lattice;
  if (std::ranges::any_of(fit.problem->curves, is_scattering, &Curve::kind) && !lattice.g_names.empty() &&
      std::ranges::count(lattice.sites, lattice.sites.front().g, &Site::g) < std::ssize(lattice.sites)) {
    fit.warnings.push_back(
        {"the scattering is fitted as if all sites had one g; give numbers for g in the job to weight them"});
  }
}

/// A lattice's specific heat is positive and rises. Terms that do otherwise, by more than 3 % of the curve, only make
/// up for a fault of the magnetic model.
void doubt_lattice_heat(Fit& fit) {
  for (std::size_t i = 0; i < fit.curves.size(); ++i) {
    const Curve& curve = fit.problem->curves[i];
    if (curve.kind != CurveKind::specific_heat) continue;
    double highest = 0;
    for (const Sample& sample : curve.samples) {
      if (!fit.curves[i].fitted[sample.first]) continue;
      const double lattice = fit.background(fit.minima.front(), i, sample);
      highest = std::max(highest, lattice);
      if (highest - lattice <= 0.03 * std::abs(sample.value)) continue;
      fit.warnings.push_back(
          {fmt::format("{}: the lattice's specific heat comes out negative or falling near {:.3g} K, "
                       "so it hides a fault of the model, of the mass or of a subtraction",
                       curve.name(), sample.temperature),
           {Remedy::free_scale, Remedy::lattice_heat}});
      return;
    }
  }
}

}  // namespace

bool tells_directions_apart(const Model& model) {
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    if (!is_isotropic(model.g_of(site))) return true;
  }
  return !model.is_isotropic();
}

void doubt_the_curves(Fit& fit) {
  doubt_directions(fit);
  doubt_unused_files(fit);
  doubt_form_factors(fit);
  doubt_lattice_heat(fit);
}

}  // namespace lcse
