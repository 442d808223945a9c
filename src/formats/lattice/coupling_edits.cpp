#include "formats/lattice/coupling_edits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/lattice/linear_form.hpp"
#include "formats/lattice/matrix_spellings.hpp"
#include "formats/text/energy.hpp"
#include "formats/text/input.hpp"
#include "model/couplings.hpp"
#include "model/terms.hpp"

namespace lcse {
namespace {

/// The names of g follow the couplings.
std::size_t coupling_number(const Lattice& lattice, const std::string& name, const Setting& place) {
  std::vector<std::string> names = lattice.couplings;
  names.insert(names.end(), lattice.g_names.begin(), lattice.g_names.end());
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    place.fail(fmt::format("the lattice has no coupling {}; {}", in_quotes(name), suggestion(name, names)));
  }
  return found - names.begin();
}

void keep_only(const Setting& list, Lattice& lattice) {
  if (list.items().empty()) list.fail("'keep' names no coupling; list some, as in [J1, J3]");
  std::vector<Strength> strengths = scaled_couplings(lattice, 0);
  for (const Setting& item : list.items()) {
    const std::size_t number = coupling_number(lattice, item.text(), item);
    if (number < strengths.size()) strengths[number].ratio = 1;
  }
  assign_couplings(lattice, strengths);
}

std::vector<LinearForm> unchanged_forms(std::size_t count) {
  std::vector<LinearForm> forms(count);
  for (std::size_t i = 0; i < count; ++i) forms[i] = {{static_cast<int>(i), Surd{1}}};
  return forms;
}

/// All entries act at once, so a multiple of a coupling that itself changes would not follow it.
void check_tie(const Setting& map, const Setting& entry, const LinearForm& form,
               const std::vector<std::string>& names) {
  if (form.size() != 1 || form.begin()->second == Surd{1}) return;
  const std::string& name = names[form.begin()->first];
  const Setting* target = name != entry.key ? map.find(name) : nullptr;
  if (target == nullptr || (target->is_scalar() && target->text() == name)) return;
  entry.fail(fmt::format("{} is tied to {}, which is itself changed on line {}; tie it to the final coupling",
                         in_quotes(entry.key), in_quotes(name), target->line));
}

/// Refuses a coupling that is part of a matrix already.
void check_plain(const Lattice& lattice, int coupling, const Setting& entry) {
  const auto in_bond = [&](const Bond& bond) { return bond.matrix && names_in(*bond.matrix).contains(coupling); };
  const auto in_site = [&](const Site& site) { return names_in(site).contains(coupling); };
  if (std::ranges::any_of(lattice.bonds, in_bond) || std::ranges::any_of(lattice.sites, in_site)) {
    entry.fail(
        fmt::format("{} is an entry of a matrix or of a site's term, so it cannot become a matrix; edit that entry",
                    in_quotes(entry.key)));
  }
}

std::vector<std::string> substitute(const Setting& map, Lattice& lattice) {
  std::vector<std::string> names = lattice.couplings;
  std::vector<std::string> g_names = lattice.g_names;
  std::vector<LinearForm> forms = unchanged_forms(names.size());
  std::vector<LinearForm> g_forms = unchanged_forms(g_names.size());
  std::map<int, Matrix> matrices;
  std::vector<std::string> directed;
  for (const Setting& entry : map.entries("{J1: Jc, J2: J1/2, J3: 0}")) {
    const std::size_t number = coupling_number(lattice, entry.key, entry);
    if (number >= forms.size()) {
      g_forms[number - forms.size()] = read_linear_form(entry, g_names);
    } else if (entry.is_scalar() || entry.is_empty()) {
      forms[number] = entry.text() == "drop" ? LinearForm{} : read_coupling_form(entry, names);
      check_tie(map, entry, forms[number], names);
    } else {
      check_plain(lattice, static_cast<int>(number), entry);
      const Matrix& matrix = matrices[static_cast<int>(number)] = read_exchange_matrix(entry, names);
      if (matrix != transposed(matrix)) directed.push_back(entry.key);
    }
  }
  // The new matrices are in the new names. Those get numbers past the old ones, and are replaced by themselves.
  std::vector<LinearForm> shifted(names.size());
  for (int i = 0; i < std::ssize(names); ++i) {
    shifted[i] = {{static_cast<int>(forms.size()), Surd{1}}};
    forms.push_back({{i, Surd{1}}});
  }
  for (Bond& bond : lattice.bonds) {
    if (bond.matrix || !matrices.contains(bond.coupling)) continue;
    bond.matrix = scaled_matrix(substituted(matrices[bond.coupling], shifted), Surd{bond.ratio});
  }
  for (Site& site : lattice.sites) {
    if (site.g) site.g = substituted(*site.g, g_forms);
  }
  lattice.g_names = std::move(g_names);
  substitute_couplings(lattice, forms, std::move(names));
  finish_names(lattice, map);
  return directed;
}

}  // namespace

std::vector<std::string> edit_couplings(const Setting& map, Lattice& lattice) {
  if (const Setting* keep = map.find("keep")) keep_only(*keep, lattice);
  const Setting* couplings = map.find("couplings");
  return couplings != nullptr ? substitute(*couplings, lattice) : std::vector<std::string>{};
}

void read_defaults(const Setting& map, Lattice& lattice) {
  const Setting* defaults = map.find("defaults");
  if (defaults == nullptr) return;
  for (const Setting& entry : defaults->entries("{J1: 72.6, J2: 4}")) {
    const bool is_g = coupling_number(lattice, entry.key, entry) >= lattice.couplings.size();
    const std::string& text = entry.text();
    lattice.defaults[entry.key] = is_g ? entry.number() : entry.blame([&] { return parse_energy(text); });
  }
}

void finish_names(Lattice& lattice, const Setting& place) {
  standardise(lattice);
  for (const std::string& name : lattice.g_names) {
    if (std::ranges::find(lattice.couplings, name) == lattice.couplings.end()) continue;
    place.fail(fmt::format("{} is both a coupling and a part of g; rename one of them", in_quotes(name)));
  }
}

}  // namespace lcse
