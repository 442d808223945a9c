#include "formats/lattice/rare_earth_sites.hpp"

#include <fmt/format.h>

#include <set>

#include "formats/lattice/ions.hpp"
#include "model/rare_earths.hpp"

namespace lcse {
namespace {

std::optional<Multiplet> multiplet_of(const std::string& ion) {
  return ground_multiplet(element_in(ion), charge_in(ion).value_or(charge_in(ion + "+").value_or(0)));
}

bool has_crystal_field(const Site& site) { return !crystal_field_part(site.stevens).empty(); }

}  // namespace

void adopt_multiplets(LoadedLattice& loaded, bool all_get_crystal_fields) {
  std::set<std::string> adopted;
  for (std::size_t i = 0; i < loaded.lattice.sites.size(); ++i) {
    Site& site = loaded.lattice.sites[i];
    if (!all_get_crystal_fields && !has_crystal_field(site)) continue;
    const std::string name = site.ion.empty() && !loaded.elements.empty() ? loaded.elements[i] : site.ion;
    if (ground_multiplet(name, 3)) {
      site.ion = name + "3+";
      adopted.insert(fmt::format("{} is taken for {}.", name, site.ion));
    }
    const std::optional<Multiplet> multiplet = multiplet_of(site.ion);
    if (!multiplet || site.spin || loaded.spin) continue;
    site.spin = multiplet->j;
    adopted.insert(fmt::format("{} gets J = {} as its spin, by Hund's rules.", site.ion, multiplet->j.name()));
  }
  loaded.notes.insert(loaded.notes.end(), adopted.begin(), adopted.end());
}

void adopt_lande_factors(LoadedLattice& loaded) {
  std::set<std::string> adopted;
  for (Site& site : loaded.lattice.sites) {
    const std::optional<Multiplet> multiplet = multiplet_of(site.ion);
    if (!multiplet || site.g || (site.spin ? site.spin : loaded.spin) != multiplet->j) continue;
    if (!has_crystal_field(site)) continue;
    site.g = isotropic_matrix({{no_name, Surd{multiplet->g}}});
    adopted.insert(fmt::format("{} gets the Lande factor g = {}. Its higher multiplets are left out.", site.ion,
                               multiplet->g.get_str()));
  }
  loaded.notes.insert(loaded.notes.end(), adopted.begin(), adopted.end());
}

}  // namespace lcse
