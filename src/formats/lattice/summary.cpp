#include "formats/lattice/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/lattice/anisotropy.hpp"
#include "formats/lattice/spin_advice.hpp"
#include "model/connectivity.hpp"
#include "model/couplings.hpp"
#include "model/geometry.hpp"
#include "model/terms.hpp"

namespace lcse {
namespace {

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// "4 J1 - 1/2 J2"
std::string spaced_form(const LinearForm& form, const Rational& scale, const std::vector<std::string>& names) {
  std::string text;
  for (const auto& [name, factor] : form) {
    std::string term = to_text({{no_name, factor * Surd{scale}}}, {});
    if (factor.rational != 0 && factor.root3 != 0) term = fmt::format("({})", term);
    const bool negative = term.starts_with('-');
    if (negative) term.erase(0, 1);
    text += text.empty() ? (negative ? "-" : "") : (negative ? " - " : " + ");
    text += (term == "1" ? "" : term + " ") + names[name];
  }
  return text.empty() ? "0" : text;
}

std::string length_range(const Lattice& lattice, const std::vector<Bond>& bonds) {
  std::vector<double> lengths;
  lengths.reserve(bonds.size());
  for (const Bond& bond : bonds) lengths.push_back(bond_length(lattice, bond));
  const auto [shortest, longest] = std::minmax_element(lengths.begin(), lengths.end());
  if (*longest == 0) return "-";  // the file gives no positions
  return *longest - *shortest < 1e-4 ? fmt::format("{:.4f}", *shortest)
                                     : fmt::format("{:.4f} to {:.4f}", *shortest, *longest);
}

using TableRow = std::vector<std::string>;

std::string aligned_rows(const std::vector<TableRow>& rows) {
  std::vector<std::size_t> widths(rows.front().size() - 1);
  for (const TableRow& row : rows) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string table;
  for (const TableRow& row : rows) {
    for (std::size_t i = 0; i < widths.size(); ++i) table += fmt::format("{:{}}", row[i], widths[i] + 2);
    table += row.back() + "\n";
  }
  return table;
}

TableRow coupling_row(const std::string& name, const std::vector<Bond>& bonds, const Lattice& lattice) {
  const mpq_class per_site = mpq_class(bonds.size()) / lattice.sites.size();
  return {name, length_range(lattice, bonds), per_site.get_str(), mpq_class(2 * per_site).get_str(),
          bond_ends(lattice, bonds.front())};
}

/// Matrices are too wide for the table, so they are numbered and follow it.
std::string coupling_table(const Lattice& lattice) {
  std::vector<TableRow> rows{{"coupling", "length", "bonds per site", "neighbours", "example"}};
  for (const auto& [strength, bonds] : bonds_by_strength(lattice)) {
    rows.push_back(
        coupling_row(spaced_form({{strength.first, Surd{strength.second}}}, 1, lattice.couplings), bonds, lattice));
  }
  std::string matrices;
  int count = 0;
  for (const std::vector<Bond>& bonds : bonds_by_matrix(lattice)) {
    if (const Matrix matrix = bond_matrix(bonds.front()); is_isotropic(matrix)) {
      rows.push_back(coupling_row(spaced_form(matrix[0][0], 1, lattice.couplings), bonds, lattice));
      continue;
    }
    rows.push_back(coupling_row(fmt::format("matrix {}", ++count), bonds, lattice));
    matrices += fmt::format("matrix {} = {}\n", count, to_text(bond_matrix(bonds.front()), lattice.couplings));
  }
  return aligned_rows(rows) + (matrices.empty() ? "" : "\n" + matrices);
}

std::string site_table(const Model& model) {
  const Lattice& lattice = model.lattice;
  std::vector<TableRow> rows{{"site", "spin", "g", "single-ion term"}};
  for (const Site& site : lattice.sites) {
    const Matrix g = model.g_of(static_cast<int>(rows.size()) - 1);
    rows.push_back({site.name, site.spin.value_or(model.spin).name(),
                    is_isotropic(g) ? to_text(g[0][0], lattice.g_names) : to_text(g, lattice.g_names),
                    site.single_ion ? to_text(*site.single_ion, lattice.couplings) : "-"});
  }
  std::string text = aligned_rows(rows);
  for (const Site& site : lattice.sites) {
    for (const auto& [words, terms] : {std::pair("linear term", linear_part(site.stevens)),
                                       std::pair("crystal field", crystal_field_part(site.stevens))}) {
      if (!terms.empty()) text += fmt::format("{} of {} = {}\n", words, site.name, to_text(terms, lattice.couplings));
    }
    if (site.levels > 0)
      text += fmt::format("{} keeps its lowest {} in clusters\n", site.name, counted(site.levels, "level"));
  }
  return text;
}

std::string default_values(const Lattice& lattice) {
  std::vector<std::string> values;
  for (const auto& [names, unit] : {std::pair(&lattice.couplings, " K"), std::pair(&lattice.g_names, "")}) {
    for (const std::string& name : *names) {
      if (lattice.defaults.contains(name))
        values.push_back(fmt::format("{} = {:.4g}{}", name, lattice.defaults.at(name), unit));
    }
  }
  return fmt::format("Default values: {}\n", fmt::join(values, ", "));
}

std::string curie_weiss_lines(const Model& model) {
  const std::vector<std::string>& names = model.lattice.couplings;
  const LinearForm temperature = curie_weiss_temperature(model);
  const std::string scope = model.is_isotropic() && !model.has_g() ? "" : " of a powder, if g is one number";
  if (!model.has_one_spin()) {
    return fmt::format("Curie-Weiss temperature{}: T_CW = {}, in chi = C / (T + T_CW)\n", scope,
                       spaced_form(temperature, 1, names));
  }
  const Rational casimir = (model.spin.is_symbolic() ? Spin{} : model.spin).casimir();
  std::string text = fmt::format("Curie-Weiss temperature{}: T_CW = S(S+1)/3 * ({}), in chi = C / (T + T_CW)\n", scope,
                                 spaced_form(temperature, 3 / casimir, names));
  if (model.spin.is_symbolic()) return text;
  return fmt::format("{}{:>{}} = {}\n", text, "for S = " + model.spin.name() + ": T_CW", 29 + scope.size(),
                     spaced_form(temperature, 1, names));
}

std::string piece_name(const Component& piece, const Lattice& lattice) {
  std::vector<std::string> names;
  names.reserve(piece.sites.size());
  for (const int site : piece.sites) names.push_back(lattice.sites[site].name);
  std::string kind = fmt::format("{}-dimensional networks", piece.dimension);
  if (piece.dimension == 0)
    kind = piece.sites.size() == 1 ? "free spins" : "clusters of " + counted(piece.sites.size(), "site");
  if (piece.dimension == 1) kind = "chains";
  if (piece.dimension == 2) kind = "layers";
  if (piece.dimension == lattice.dimension()) {
    if (piece.copies > 1) kind = piece.copies.get_str() + " interpenetrating " + kind;
    if (piece.copies == 1)
      kind = piece.dimension > 0 ? "one network" : piece.sites.size() == 1 ? "a free spin" : "a cluster";
  }
  return fmt::format("{} ({})", kind, listed(names));
}

}  // namespace

std::string bond_ends(const Lattice& lattice, const Bond& bond) {
  const std::string ends = lattice.sites[bond.from].name + " - " + lattice.sites[bond.to].name;
  return bond.cell.empty() ? ends : fmt::format("{} [{}]", ends, fmt::join(bond.cell, ", "));
}

std::string lattice_summary(const LoadedLattice& loaded, Spin spin) {
  const Model model = model_with_spin(loaded.lattice, spin);
  const Lattice& lattice = model.lattice;
  const std::string contents = counted(lattice.sites.size(), "site") + " and " + counted(lattice.bonds.size(), "bond");
  std::string text = lattice.dimension() == 0 ? fmt::format("A finite cluster of {}.\n", contents)
                                              : fmt::format("Periodic in {}, with {} in a cell.\n",
                                                            counted(lattice.dimension(), "direction"), contents);
  for (const std::string& note : loaded.notes) text += note + "\n";
  if (!lattice.bonds.empty()) text += "\n" + coupling_table(lattice);
  const bool has_terms = std::ranges::any_of(lattice.sites, [](const Site& site) { return !names_in(site).empty(); });
  if (!model.has_one_spin() || model.has_g() || has_terms) text += "\n" + site_table(model);
  text += model.is_isotropic() ? "\nH = sum over bonds of J S_i.S_j, each bond once, J > 0 antiferromagnetic.\n"
                               : "\nH = sum over bonds of S_from.M.S_to, each bond once, plus sum over sites of S.D.S; "
                                 "M > 0 is antiferromagnetic.\n";
  if (model.has_linear()) text += "A linear term v adds v.S.\n";
  if (model.has_crystal_field())
    text += "A crystal field adds the sum of Bkq Okq, with Hutchings' Stevens operators.\n";
  if (!lattice.defaults.empty()) text += default_values(lattice);
  return text + curie_weiss_lines(model) + allowed_matrix_listing(loaded);
}

std::vector<std::string> site_warnings(const Model& model) {
  std::vector<std::string> halves;
  std::vector<std::string> without_g;
  std::vector<std::string> too_small;
  const bool has_g = model.has_g();
  for (const Site& site : model.lattice.sites) {
    if (site.single_ion && site.spin.value_or(model.spin) == Spin{1}) halves.push_back(site.name);
    const int rank = site.stevens.empty() ? 0 : site.stevens.rbegin()->first.rank;
    if (rank > site.spin.value_or(model.spin).twice) too_small.push_back(site.name);
    if (has_g && !site.g) without_g.push_back(site.name);
  }
  std::vector<std::string> warnings;
  if (!halves.empty()) {
    warnings.push_back(fmt::format(
        "a single-ion term on spin 1/2 is only a constant energy ({}); remove it, or check the spin", listed(halves)));
  }
  if (!too_small.empty()) {
    warnings.push_back(fmt::format("a Stevens operator of a rank above 2S is zero ({}); remove it, or check the spin",
                                   listed(too_small)));
  }
  if (!without_g.empty()) {
    warnings.push_back(
        fmt::format("some sites have a g, and the others get g = 1 ({}); give them one too", listed(without_g)));
  }
  for (const std::string& name : model.lattice.couplings) {
    const bool like_formula = name.find_first_of("+-*/") != std::string::npos || name.find("–") != std::string::npos;
    if (!like_formula || model.is_isotropic()) continue;
    warnings.push_back(fmt::format(
        "{} is read as one name; a sum needs plain signs and a matrix, as in {{isotropic: J - K}}", in_quotes(name)));
  }
  return warnings;
}

std::vector<std::string> model_warnings(const LoadedLattice& loaded, const Model& model, const Setting& job) {
  std::vector<std::string> warnings = loaded.warnings;
  if (std::string advice = spin_advice(loaded, job); !advice.empty()) warnings.push_back(std::move(advice));
  for (std::string& warning : site_warnings(model)) warnings.push_back(std::move(warning));
  return warnings;
}

std::vector<std::string> lattice_warnings(const Lattice& lattice) {
  std::vector<std::string> warnings;
  const std::vector<Component> pieces = connected_components(lattice);
  if (pieces.size() > 1 || pieces.front().dimension < lattice.dimension() || pieces.front().copies > 1) {
    constexpr std::size_t most = 8;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < std::min(pieces.size(), most); ++i) names.push_back(piece_name(pieces[i], lattice));
    if (pieces.size() > most) names.push_back(fmt::format("and {} more", pieces.size() - most));
    warnings.push_back(
        fmt::format("the bonds do not connect the lattice; its disconnected pieces are {}", fmt::join(names, ", ")));
  }
  if (const std::string problem = exceeded_limit(lattice); !problem.empty())
    warnings.push_back("a job cannot take this lattice: " + problem);
  return warnings;
}

}  // namespace lcse
