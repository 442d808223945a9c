#include "report/ordering_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>

#include "observables/scattering/reciprocal_space.hpp"
#include "report/wording.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

Vector miller_indices(const std::array<std::array<double, 3>, 3>& axes, const Vector& k) {
  Vector indices;
  for (const auto& axis : axes) indices.push_back(dot(k, {axis.begin(), axis.end()}) / (2 * std::numbers::pi));
  return indices;
}

}  // namespace

std::string wave_vector_text(const Lattice& lattice, const Vector& k) {
  const std::string indices =
      lattice.axes
          ? fmt::format("(h, k, l) = {} of the crystal's cell", bracketed(miller_indices(*lattice.axes, k), 3))
          : fmt::format("h = {} in reciprocal lattice units", bracketed(ReciprocalSpace(lattice).reduced(k), 3));
  return fmt::format("{}, or k = {} in radians per unit of length", indices, bracketed(k, 3));
}

std::string moments_text(const Lattice& lattice, const MomentDirections& moments) {
  Row parts;
  if (!moments.axis.empty()) parts.push_back("along " + bracketed(moments.axis, 3));
  if (!moments.normal.empty()) parts.push_back("in the plane normal to " + bracketed(moments.normal, 3));
  for (std::size_t site = 0; site < moments.sites.size(); ++site) {
    parts.push_back(
        fmt::format("on {} along {}", without_controls(lattice.sites[site].name), bracketed(moments.sites[site], 3)));
  }
  return parts.empty() ? "" : fmt::format("the moments {}, in Cartesian axes", fmt::join(parts, "; "));
}

Json ordering_json(const Lattice& lattice, const Ordering& ordering) {
  Json json{{"ordering_k", ordering.k},
            {"ordering_h", ReciprocalSpace(lattice).reduced(ordering.k)},
            {"ordering_exponent", ordering.exponent}};
  if (lattice.axes) json["ordering_hkl"] = miller_indices(*lattice.axes, ordering.k);
  const auto& [axis, normal, sites] = ordering.moments;
  if (!axis.empty()) json["ordering_direction"] = axis;
  if (!normal.empty()) json["ordering_plane_normal"] = normal;
  for (std::size_t site = 0; site < sites.size(); ++site) {
    json["ordering_site_directions"][lattice.sites[site].name] = sites[site];
  }
  return json;
}

}  // namespace lcse
