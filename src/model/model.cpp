#include "model/model.hpp"

#include <algorithm>

namespace lcse {
namespace {

bool has_operator(const Lattice& lattice, bool (*is_wanted)(Stevens)) {
  return std::ranges::any_of(lattice.sites, [&](const Site& site) {
    return std::ranges::any_of(site.stevens, is_wanted, &StevensTerms::value_type::first);
  });
}

}  // namespace

std::vector<int> Model::twice_spins() const {
  std::vector<int> spins(lattice.sites.size());
  for (int site = 0; site < std::ssize(spins); ++site) spins[site] = spin_of(site).twice;
  return spins;
}

Matrix Model::g_of(int site) const { return lattice.sites[site].g.value_or(isotropic_matrix({{no_name, Surd{1}}})); }

bool Model::has_one_spin() const {
  return std::ranges::all_of(lattice.sites, [&](const Site& site) { return site.spin.value_or(spin) == spin; });
}

bool Model::is_isotropic() const {
  return std::ranges::none_of(lattice.bonds, [](const Bond& bond) { return bond.matrix.has_value(); }) &&
         std::ranges::none_of(lattice.sites, [](const Site& site) { return site.single_ion || !site.stevens.empty(); });
}

bool Model::has_linear() const {
  return has_operator(lattice, [](Stevens which) { return which.rank == 1; });
}

bool Model::has_crystal_field() const {
  return has_operator(lattice, [](Stevens which) { return which.rank > 1; });
}

bool Model::has_g() const {
  return std::ranges::any_of(lattice.sites, [](const Site& site) { return site.g.has_value(); });
}

bool Model::conserves_sz() const {
  const auto axial = [](const std::optional<Matrix>& matrix) { return !matrix || is_axial(*matrix); };
  return std::ranges::all_of(lattice.bonds, axial, &Bond::matrix) &&
         std::ranges::all_of(lattice.sites, axial, &Site::single_ion) &&
         !has_operator(lattice, [](Stevens which) { return which.q != 0; });
}

}  // namespace lcse
