#include "model/availability.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/adjacency.hpp"
#include "model/cluster_size.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

std::string why_too_many_colours(const Model& model) {
  constexpr std::size_t most_colours = 255;
  if (const std::size_t colours = Adjacency(model.lattice).colours.size(); colours > most_colours) {
    return fmt::format(
        "the bonds have {} different matrices, counting transposed ones, and the limit is {}; leave out the weakest",
        colours, most_colours);
  }
  return "";
}

/// The limits of the sum over axes, which gives the free energy and the susceptibility of all other models.
std::string why_no_tensor(const Model& model, const Orders& orders) {
  if (model.spin.is_symbolic()) {
    return "a symbolic spin needs isotropic bonds, no single-ion term, and one spin and one g for all sites; give the "
           "spin a value";
  }
  // The two legs of the susceptibility must fit into a graph too.
  if (std::max(orders.free_energy, orders.susceptibility) >= limits::order) {
    return fmt::format("with unlike sites or anisotropy the highest order is {}; lower it", limits::order - 1);
  }
  return why_too_many_colours(model);
}

std::string why_no_field(const Model& model) {
  if (model.spin.is_symbolic()) {
    return "the series 'field' is no polynomial in S(S+1), so it has no symbolic spin; give the spin a value";
  }
  if (!model.conserves_sz()) {
    return "the series 'field' needs a model that conserves the total Sz, so that the field commutes with H: each "
           "matrix must have xx = yy, xy = -yx and no xz, yz, zx or zy, as for XXZ, D, and DM along z; leave 'field' "
           "out, or turn the axis of symmetry to z";
  }
  const Matrix g = model.g_of(0);
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    if (model.g_of(site) != g) {
      return "the series 'field' needs the same g on all sites, or the moment is not conserved; give one g, or leave "
             "'field' out";
    }
    // The degree of the series in the field grows with the spin.
    if (constexpr int highest_spin = 20; model.spin_of(site).twice > 2 * highest_spin) {
      return fmt::format("the series 'field' takes spins up to {}; lower the spin, or leave 'field' out", highest_spin);
    }
  }
  if (!model.is_isotropic() && !(g[2][0].empty() && g[2][1].empty())) {
    return "the series 'field' needs a g without zx and zy, so that a field along z acts on Sz alone; leave those "
           "entries out, or 'field'";
  }
  return why_too_many_colours(model);
}

std::string why_no_pairs(const Model& model, const Orders& orders) {
  std::vector<std::string> names;
  for (const SeriesKind& kind : series_kinds) {
    const bool is_scalar = kind.by_pairs && kind.order != &Orders::static_susceptibility;
    if (is_scalar && orders.*kind.order) names.push_back(fmt::format("'{}'", kind.name));
  }
  if (!names.empty() && !model.is_isotropic()) {
    return fmt::format(
        "a series of correlators at equal or real times needs isotropic bonds, each a multiple of one coupling, and no "
        "single-ion term, since "
        "it holds <Sz Sz> alone and relies on the total spin being conserved; leave out {}, or the anisotropy. "
        "'static_susceptibility' takes matrices too",
        fmt::join(names, " and "));
  }
  // Two legs must fit into a graph too.
  if (std::max(orders.static_susceptibility, orders.dynamics) >= limits::order) {
    return fmt::format("the highest order of 'static_susceptibility' and 'dynamics' is {}; lower it",
                       limits::order - 1);
  }
  return "";
}

/// Only clusters that are solved exactly take Stevens operators.
std::string why_no_series(const Model& model, const Orders& orders) {
  if (!model.has_linear() && !model.has_crystal_field()) return "";
  std::vector<std::string> names;
  for (const SeriesKind& kind : series_kinds) {
    if (orders.*kind.order && kind.order != &Orders::clusters) names.push_back(fmt::format("'{}'", kind.name));
  }
  if (names.empty()) return "";
  const bool only_rank_two = std::ranges::all_of(model.lattice.sites, [](const Site& site) {
    return std::ranges::all_of(site.stevens, [](const auto& term) { return term.first.rank == 2; });
  });
  return fmt::format(
      "the series {} cannot take a '{}' term; write 'series: {{clusters: {}}}', which solves clusters of that many "
      "sites "
      "exactly{}",
      fmt::join(names, " and "), model.has_linear() ? "linear" : "crystal_field",
      orders.clusters.value_or(quick_cluster_size(model)),
      only_rank_two ? ", or give the term as 'single_ion', with D = 3 B20 and E = B22" : "");
}

std::string why_no_clusters(const Model& model, int sites) {
  if (model.spin.is_symbolic())
    return "clusters are diagonalised, so they have no symbolic spin; give the spin a value";
  if (sites < 1) return "'clusters' is the number of sites in the largest cluster; give 1 or more";
  return why_too_large(model, sites, std::numeric_limits<double>::infinity());
}

}  // namespace

int quick_cluster_size(const Model& model) {
  const int states = std::ranges::max(model.twice_spins()) + 1;
  int sites = 1;
  while (sites < 6 && std::pow(states, sites + 1) <= 1024) ++sites;
  return sites;
}

bool follows_from_heisenberg(const Model& model, const Orders& orders) {
  bool one_g = true;
  for (int site = 1; site < std::ssize(model.lattice.sites); ++site) one_g = one_g && model.g_of(site) == model.g_of(0);
  return model.has_one_spin() && model.is_isotropic() && (one_g || !orders.susceptibility);
}

std::string why_unavailable(const Model& model, const Orders& orders) {
  if (std::string reason = why_no_series(model, orders); !reason.empty()) return reason;
  const bool needs_axes = ((orders.free_energy || orders.susceptibility) && !follows_from_heisenberg(model, orders)) ||
                          (orders.static_susceptibility && !model.is_isotropic());
  std::vector<std::string> reasons{needs_axes ? why_no_tensor(model, orders) : "",
                                   orders.field ? why_no_field(model) : "", why_no_pairs(model, orders)};
  if (orders.clusters) reasons.push_back(why_no_clusters(model, *orders.clusters));
  std::erase(reasons, "");
  reasons.erase(std::unique(reasons.begin(), reasons.end()), reasons.end());
  return fmt::format("{}", fmt::join(reasons, ". Also, "));
}

}  // namespace lcse
