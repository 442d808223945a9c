#include "formats/lattice/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "model/connectivity.hpp"
#include "model/couplings.hpp"
#include "model/geometry.hpp"

namespace lcse {
namespace {

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

/// "4 J1 - 1/2 J2"
std::string linear_form(const std::vector<mpq_class>& factors, const mpq_class& scale,
                        const std::vector<std::string>& names) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const mpq_class factor = factors[i] * scale;
    if (factor == 0) continue;
    if (!text.empty()) text += factor < 0 ? " - " : " + ";
    if (text.empty() && factor < 0) text += '-';
    if (abs(factor) != 1) text += mpq_class(abs(factor)).get_str() + " ";
    text += names[i];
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

std::string coupling_table(const Lattice& lattice) {
  std::vector<std::array<std::string, 5>> rows{{"coupling", "length", "bonds per site", "neighbours", "example"}};
  for (const auto& [strength, bonds] : bonds_by_strength(lattice)) {
    const mpq_class per_site = mpq_class(bonds.size()) / lattice.sites.size();
    const Bond& first = bonds.front();
    std::string example = lattice.sites[first.from].name + " - " + lattice.sites[first.to].name;
    if (!first.cell.empty()) example += fmt::format(" [{}]", fmt::join(first.cell, ", "));
    rows.push_back({linear_form({strength.second}, 1, {lattice.couplings[strength.first]}),
                    length_range(lattice, bonds), per_site.get_str(), mpq_class(2 * per_site).get_str(), example});
  }
  std::array<std::size_t, 4> widths{};
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string table;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < widths.size(); ++i) table += fmt::format("{:{}}", row[i], widths[i] + 2);
    table += row.back() + "\n";
  }
  return table;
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

std::string lattice_summary(const LoadedLattice& loaded, Spin spin) {
  const Lattice& lattice = loaded.lattice;
  const std::string contents = counted(lattice.sites.size(), "site") + " and " + counted(lattice.bonds.size(), "bond");
  std::string text = lattice.dimension() == 0 ? fmt::format("A finite cluster of {}.\n", contents)
                                              : fmt::format("Periodic in {}, with {} in a cell.\n",
                                                            counted(lattice.dimension(), "direction"), contents);
  for (const std::string& note : loaded.notes) text += note + "\n";
  if (!lattice.bonds.empty()) text += "\n" + coupling_table(lattice);
  const std::vector<mpq_class> factors = curie_weiss_factors(lattice);
  text += "\nH = sum over bonds of J S_i.S_j, each bond once, J > 0 antiferromagnetic.\n";
  text += fmt::format("Curie-Weiss temperature: T_CW = S(S+1)/3 * ({}), in chi = C / (T + T_CW)\n",
                      linear_form(factors, 3, lattice.couplings));
  if (!spin.is_symbolic()) {
    text += fmt::format("{:>29} = {}\n", "for S = " + spin.name() + ": T_CW",
                        linear_form(factors, spin.casimir(), lattice.couplings));
  }
  return text;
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
