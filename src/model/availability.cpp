#include "model/availability.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/adjacency.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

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
  constexpr std::size_t most_colours = 255;
  if (const std::size_t colours = Adjacency(model.lattice).colours.size(); colours > most_colours) {
    return fmt::format(
        "the bonds have {} different matrices, counting transposed ones, and the limit is {}; leave out the weakest",
        colours, most_colours);
  }
  return "";
}

}  // namespace

bool follows_from_heisenberg(const Model& model, const Orders& orders) {
  bool one_g = true;
  for (int site = 1; site < std::ssize(model.lattice.sites); ++site) one_g = one_g && model.g_of(site) == model.g_of(0);
  return model.has_one_spin() && model.is_isotropic() && (one_g || !orders.susceptibility);
}

std::string why_unavailable(const Model& model, const Orders& orders) {
  if ((orders.free_energy || orders.susceptibility) && !follows_from_heisenberg(model, orders)) {
    if (std::string reason = why_no_tensor(model, orders); !reason.empty()) return reason;
  }
  if (orders.structure_factor && !(model.has_one_spin() && model.is_isotropic())) {
    return "the series 'structure_factor' needs one spin and isotropic terms; ask for 'susceptibility' instead";
  }
  if (orders.field) return "the series 'field' is not available";
  if (orders.static_susceptibility || orders.dynamics) return "chi(k) and the dynamics are not available";
  return "";
}

}  // namespace lcse
