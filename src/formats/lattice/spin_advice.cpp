#include "formats/lattice/spin_advice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "formats/lattice/ions.hpp"
#include "model/rare_earths.hpp"

namespace lcse {
namespace {

/// "Mn2+ usually has 5/2, Mn3+ 2, Mn4+ 3/2"
std::string spins_of_element(const std::string& element) {
  std::vector<std::string> parts;
  for (int charge = 2; charge <= 4; ++charge) {
    const int twice = usual_twice_spin(element, charge).value_or(0);
    if (twice > 0)
      parts.push_back(
          fmt::format("{}{}+ {}{}", element, charge, parts.empty() ? "usually has " : "", Spin{twice}.name()));
  }
  return parts.empty() ? fmt::format("that of {} is not known", element.empty() ? "this atom" : element)
                       : fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace

void adopt_suggested_spins(LoadedLattice& loaded) {
  if (loaded.spin) return;
  std::set<std::string> adopted;
  for (std::size_t i = 0; i < loaded.suggested_spins.size(); ++i) {
    Site& site = loaded.lattice.sites[i];
    const std::optional<Spin>& suggested = loaded.suggested_spins[i];
    if (site.spin || !suggested) continue;
    site.spin = suggested;
    adopted.insert(fmt::format("{} for {}", suggested->name(), site.ion));
  }
  if (adopted.empty()) return;
  loaded.notes.push_back(
      fmt::format("The spin is {}, by Hund's rule. For a low-spin state or an effective spin 1/2, give --spin.",
                  fmt::join(adopted, " and ")));
}

std::string spin_advice(const LoadedLattice& loaded, const Setting& job) {
  if (loaded.spin) return "";
  std::set<std::string> reasons;
  for (std::size_t i = 0; i < loaded.suggested_spins.size(); ++i) {
    const Site& site = loaded.lattice.sites[i];
    const std::optional<Spin>& suggested = loaded.suggested_spins[i];
    if (site.spin || suggested == Spin{1}) continue;
    if (usual_twice_spin(loaded.elements[i], charge_in(site.ion).value_or(0)) == 0) continue;  // has its own warning
    const int charge = charge_in(site.ion).value_or(3);
    if (const std::optional<Multiplet> multiplet = ground_multiplet(loaded.elements[i], charge);
        multiplet && multiplet->g != 2) {
      reasons.insert(fmt::format("{}{}+ has J = {}, which {} brings with its levels", loaded.elements[i], charge,
                                 multiplet->j.name(), job.spelled("anisotropy", "crystal_field")));
    } else if (site.ion.empty()) {
      reasons.insert(spins_of_element(loaded.elements[i]));
    } else {
      reasons.insert(suggested ? fmt::format("{} usually has {}", site.ion, suggested->name())
                               : fmt::format("that of {} is not known", site.ion));
    }
  }
  if (reasons.empty()) return "";
  return fmt::format(
      "no spin is given, so 1/2 is assumed ({}); the spin must be set with {}, or for each element as in {}",
      fmt::join(reasons, "; "), job.spelled("spin", "S"),
      job.spelled("spin", job.file ? "{Cu: 1/2, Mn: 5/2}" : "Cu=1/2,Mn=5/2"));
}

}  // namespace lcse
