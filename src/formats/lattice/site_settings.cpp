#include "formats/lattice/site_settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "formats/lattice/coupling_edits.hpp"
#include "formats/lattice/linear_form.hpp"
#include "formats/lattice/matrix_spellings.hpp"
#include "formats/text/input.hpp"
#include "model/terms.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

Spin read_own_spin(const Setting& setting) {
  const Spin spin = read_spin(setting);
  if (spin.is_symbolic()) setting.fail("only the spin of a whole job can be symbolic; give this site a number");
  return spin;
}

/// Cu and Cu1 are both stems of Cu1_2, but Cu1 is none of Cu10.
bool has_stem(const std::string& name, const std::string& stem) {
  if (stem.empty() || !name.starts_with(stem) || name.size() == stem.size()) return name == stem;
  const auto is_letter = [](unsigned char c) { return std::isalpha(c) != 0; };
  return name[stem.size()] == '_' || (is_letter(stem.back()) && !is_letter(name[stem.size()]));
}

std::vector<int> sites_called(const Setting& entry, const LoadedLattice& loaded) {
  std::vector<int> chosen;
  std::vector<std::string> names;
  for (int i = 0; i < std::ssize(loaded.lattice.sites); ++i) {
    const Site& site = loaded.lattice.sites[i];
    const bool of_element = !loaded.elements.empty() && loaded.elements[i] == entry.key;
    if (site.name == entry.key && loaded.elements.empty()) return {i};
    if (has_stem(site.name, entry.key) || (!site.ion.empty() && has_stem(site.ion, entry.key)) || of_element)
      chosen.push_back(i);
    names.push_back(site.name);
  }
  if (chosen.empty()) {
    entry.fail(
        fmt::format("there is no site, label or element {}; {}", in_quotes(entry.key), suggestion(entry.key, names)));
  }
  return chosen;
}

/// Each entry of the map with each site that it names. The narrower entries come last, so that Cu2 overrules Cu.
std::vector<std::pair<const Setting*, int>> entries_by_site(const std::vector<Setting>& entries,
                                                            const LoadedLattice& loaded) {
  std::multimap<std::size_t, std::pair<const Setting*, int>, std::greater<>> by_width;
  for (const Setting& entry : entries) {
    const std::vector<int> sites = sites_called(entry, loaded);
    for (const int site : sites) by_width.emplace(sites.size(), std::pair(&entry, site));
  }
  std::vector<std::pair<const Setting*, int>> pairs;
  pairs.reserve(by_width.size());
  for (const auto& [width, pair] : by_width) pairs.push_back(pair);
  return pairs;
}

StevensTerms joined_terms(StevensTerms linear, StevensTerms crystal_field) {
  linear.merge(crystal_field);
  return linear;
}

void read_site_terms(const Setting& map, Site& site, Lattice& lattice) {
  if (const Setting* g = map.find("g")) site.g = read_g_matrix(*g, lattice.g_names);
  if (const Setting* term = map.find("single_ion")) site.single_ion = read_single_ion_matrix(*term, lattice.couplings);
  if (const Setting* term = map.find("linear")) {
    site.stevens = joined_terms(read_linear_term(*term, lattice.couplings), crystal_field_part(site.stevens));
  }
  if (const Setting* term = map.find("crystal_field")) {
    site.stevens = joined_terms(linear_part(site.stevens), read_crystal_field(*term, lattice.couplings));
  }
  if (const Setting* levels = map.find("levels")) site.levels = levels->integer(1, limits::twice_spin + 1);
}

/// Gives the site those terms of `common` of which it has none.
void fill_in_terms(Site& site, const Site& common) {
  if (!site.g) site.g = common.g;
  if (!site.single_ion) site.single_ion = common.single_ion;
  if (linear_part(site.stevens).empty()) site.stevens.merge(linear_part(common.stevens));
  if (crystal_field_part(site.stevens).empty()) site.stevens.merge(crystal_field_part(common.stevens));
  if (site.levels == 0) site.levels = common.levels;
}

std::string read_ion(const Setting& setting) {
  check_name(setting.text(), setting);
  return setting.text();
}

void read_spin_map(const Setting& map, LoadedLattice& loaded) {
  std::vector<Site>& sites = loaded.lattice.sites;
  for (const auto& [entry, site] : entries_by_site(map.children, loaded)) sites[site].spin = read_own_spin(*entry);
  for (const Site& site : sites) {
    if (!site.spin) map.fail(fmt::format("'spin' leaves out the site {}; give it one too", in_quotes(site.name)));
  }
}

}  // namespace

Spin read_spin(const Setting& setting) {
  const std::optional<Spin> spin = Spin::parse(setting.text());
  if (!spin) {
    setting.fail(fmt::format("{} is not a spin; give 1/2, 1, 3/2, ... up to the limit of {}, or 'symbolic'",
                             in_quotes(setting.text()), limits::twice_spin / 2));
  }
  return *spin;
}

std::vector<std::string> with_site_keys(std::vector<std::string> more) {
  more.insert(more.end(), {"spin", "g", "single_ion", "linear", "crystal_field", "levels", "ion"});
  return more;
}

void read_site_settings(const Setting& map, Site& site, Lattice& lattice) {
  if (const Setting* spin = map.find("spin")) site.spin = read_own_spin(*spin);
  if (const Setting* ion = map.find("ion")) site.ion = read_ion(*ion);
  read_site_terms(map, site, lattice);
}

void read_ions(const Setting& map, LoadedLattice& loaded) {
  const Setting* ions = map.find("ion");
  if (ions == nullptr) return;
  if (ions->is_map()) {
    for (const auto& [entry, site] : entries_by_site(ions->children, loaded))
      loaded.lattice.sites[site].ion = read_ion(*entry);
    return;
  }
  const std::string ion = read_ion(*ions);
  for (Site& site : loaded.lattice.sites) {
    if (site.ion.empty()) site.ion = ion;
  }
}

void edit_sites(const Setting& job, LoadedLattice& loaded) {
  Lattice& lattice = loaded.lattice;
  Site common;
  read_site_terms(job, common, lattice);
  for (Site& site : lattice.sites) fill_in_terms(site, common);
  read_ions(job, loaded);
  if (const Setting* sites = job.find("sites")) {
    for (const auto& [entry, site] : entries_by_site(sites->entries("{A: {spin: 1, g: gA}}"), loaded)) {
      entry->allow_keys(with_site_keys({}));
      read_site_settings(*entry, lattice.sites[site], lattice);
    }
  }
  if (const Setting* spin = job.find("spin")) {
    if (spin->is_map()) read_spin_map(*spin, loaded);
    if (!spin->is_map()) loaded.spin = read_spin(*spin);
  }
  finish_names(lattice, job);
}

Model model_of(const LoadedLattice& loaded, const Setting& place) {
  const Spin spin = loaded.spin.value_or(Spin{});
  for (const Site& site : loaded.lattice.sites) {
    if (!site.spin || !spin.is_symbolic()) continue;
    place.fail(fmt::format("the spin is symbolic, but site {} has one of its own; remove one of the two",
                           in_quotes(site.name)));
  }
  return model_with_spin(loaded.lattice, spin);
}

}  // namespace lcse
