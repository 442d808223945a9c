#include "formats/lattice/anisotropy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include "formats/lattice/coupling_edits.hpp"
#include "formats/lattice/matrix_spellings.hpp"
#include "formats/lattice/summary.hpp"
#include "formats/text/yaml.hpp"
#include "model/crystal_field.hpp"
#include "model/terms.hpp"

namespace lcse {
namespace {

/// A general matrix of one kind. Where symmetry ties names together, those that are listed first stay.
struct GeneralMatrix {
  std::vector<std::string> names;
  Matrix matrix;

  GeneralMatrix(std::vector<std::string> in_order, const std::string& entries)
      : names(std::move(in_order)), matrix(read_exchange_matrix(parse_yaml(entries, ""), names)) {}
};

// The parts of exchange and the single-ion term have no trace, so J stays the isotropic coupling.
GeneralMatrix symmetric_exchange() {
  return {{"zz", "xx", "xy", "xz", "yz"},
          "{xx: xx - zz/3, yy: -xx - zz/3, zz: 2/3 zz, xy: xy, yx: xy, xz: xz, zx: xz, yz: yz, zy: yz}"};
}
GeneralMatrix dm_exchange() { return {{"Dx", "Dy", "Dz"}, "{dm: [Dx, Dy, Dz]}"}; }
GeneralMatrix single_ion_term() {
  GeneralMatrix general = symmetric_exchange();
  general.names = {"D", "E", "Dxy", "Dxz", "Dyz"};
  return general;
}
GeneralMatrix symmetric_g() {
  return {{"gxx", "gyy", "gzz", "gxy", "gxz", "gyz"}, "[[gxx, gxy, gxz], [gxy, gyy, gyz], [gxz, gyz, gzz]]"};
}
GeneralMatrix any_matrix() {
  return {{"a", "b", "c", "d", "e", "f", "g", "h", "i"}, "[[a, d, e], [g, b, f], [h, i, c]]"};
}

/// "[[a, c, 0], [-c, a, 0], [0, 0, b]]"
std::string in_letters(const Matrix& matrix) {
  const std::set<int> used = names_in(matrix);
  std::vector<std::string> letters(9);
  char letter = 'a';
  for (const int name : used) letters[name] = letter++;
  std::vector<std::string> rows;
  for (const auto& row : matrix) {
    rows.push_back(
        fmt::format("[{}, {}, {}]", to_text(row[0], letters), to_text(row[1], letters), to_text(row[2], letters)));
  }
  return fmt::format("[{}]", fmt::join(rows, ", "));
}

std::string axes_sentence(const ExactRotations& exact) {
  std::array<Triple, 3> axes = exact.axes;
  for (Triple& axis : axes) {
    for (double& x : axis) x = std::round(x * 1e4) / 1e4 + 0.0;
  }
  return fmt::format(
      "The axes are turned to follow the symmetry: in the Cartesian frame of the file, x = ({}) and z = ({}).",
      fmt::join(axes[0], ", "), fmt::join(axes[2], ", "));
}

class AnisotropyWriter {
 public:
  explicit AnisotropyWriter(LoadedLattice& loaded)
      : loaded_(loaded), lattice_(loaded.lattice), exact_(exact_rotations(loaded.motions)) {}

  void add_to_bonds(const std::vector<GeneralMatrix>& parts) {
    std::map<std::string, int> uses;
    for (const EquivalentTerms& bonds : equivalent_bonds(lattice_, loaded_.motions, exact_.rotations)) {
      const Bond& first = lattice_.bonds[bonds.members.front().index];
      if (first.matrix) continue;
      // Couplings that were merged keep anisotropies of their own: J1_zz, J1_2_zz.
      std::string stem = plain_word(lattice_.couplings[first.coupling]);
      if (const int use = ++uses[stem]; use > 1) stem += fmt::format("_{}", use);
      Matrix matrix = bond_matrix(first);
      for (const GeneralMatrix& part : parts) {
        const Matrix more = named(part, bonds, stem + "_", "", lattice_.couplings);
        for (int entry = 0; entry < 9; ++entry)
          add_form(matrix[entry / 3][entry % 3], Surd{1}, more[entry / 3][entry % 3]);
      }
      for (const auto& member : bonds.members) lattice_.bonds[member.index].matrix = member.image_of(matrix);
    }
  }

  /// A site keeps a term that it has, and spin 1/2 gets no single-ion term.
  void add_to_sites(const std::set<std::string>& wanted) {
    std::map<std::string, int> uses;
    for (const EquivalentTerms& sites : equivalent_sites(loaded_.motions, exact_.rotations)) {
      const Site first = lattice_.sites[sites.members.front().index];
      std::string label =
          "_" + plain_word(sites.members.size() > 1 ? first.name.substr(0, first.name.rfind('_')) : first.name);
      if (const int use = ++uses[label]; use > 1) label += fmt::format("_{}", use);
      const Spin spin = first.spin.value_or(loaded_.spin.value_or(Spin{}));
      if (wanted.contains("single_ion") && !first.single_ion && spin != Spin{1}) {
        const Matrix matrix = named(single_ion_term(), sites, "", label, lattice_.couplings);
        for (const auto& member : sites.members) lattice_.sites[member.index].single_ion = member.image_of(matrix);
      }
      if (wanted.contains("crystal_field") && crystal_field_part(first.stevens).empty())
        add_crystal_field(sites, spin, label);
      if (wanted.contains("g") && !first.g) {
        const Matrix matrix = named(symmetric_g(), sites, "", label, lattice_.g_names);
        for (const auto& member : sites.members) lattice_.sites[member.index].g = member.image_of(matrix);
      }
    }
  }

  void finish() {
    if (exact_.turned) {
      turn_to_axes(lattice_, exact_.axes);
      loaded_.notes.push_back(axes_sentence(exact_));
    }
    loaded_.motions.clear();  // they have been used, and are in the old axes
  }

 private:
  /// Operators of a rank above 2S vanish, and a single-ion term is the same as those of rank 2.
  void add_crystal_field(const EquivalentTerms& sites, Spin spin, const std::string& label) {
    const Site& first = lattice_.sites[sites.members.front().index];
    const AllowedCrystalField allowed = allowed_crystal_field(sites, first.single_ion ? 4 : 2, spin.twice);
    if (allowed.terms.empty()) {
      loaded_.notes.push_back(
          fmt::format("The spin {} and the symmetry of {} allow no further crystal field.", spin.name(), first.name));
      return;
    }
    const std::vector<Stevens> operators = crystal_field_operators();
    std::vector<LinearForm> forms(operators.size());
    for (const int free : names_in(allowed.terms)) {
      std::string name = operators[free].key();
      std::ranges::replace(name, '-', 'm');
      forms[free] = {{name_number(lattice_.couplings, name + label), Surd{1}}};
    }
    const StevensTerms terms = substituted(allowed.terms, forms);
    for (const auto& member : sites.members)
      lattice_.sites[member.index].stevens.merge(rotated(terms, member.rotation));
    loaded_.notes.push_back(
        fmt::format("The crystal-field parameters Bkq{} refer to the site {}, with x along ({}) and z along ({}).",
                    label, first.name, fmt::join(allowed.x, ", "), fmt::join(allowed.z, ", ")));
  }

  /// The word as a part of a name in a sum.
  static std::string plain_word(std::string word) {
    std::ranges::replace_if(
        word, [](unsigned char c) { return c < 128 && std::isalnum(c) == 0; }, '_');
    return (word.empty() || std::isdigit(static_cast<unsigned char>(word.front())) != 0 ? "n" : "") +
           word.substr(0, 80);
  }

  static Matrix named(const GeneralMatrix& general, const EquivalentTerms& terms, const std::string& before,
                      const std::string& after, std::vector<std::string>& names) {
    const Matrix allowed = allowed_matrix(general.matrix, terms);
    std::vector<LinearForm> forms(general.names.size());
    for (const int free : names_in(allowed)) {
      forms[free] = {{name_number(names, fmt::format("{}{}{}", before, general.names[free], after)), Surd{1}}};
    }
    return substituted(allowed, forms);
  }

  LoadedLattice& loaded_;
  Lattice& lattice_;
  ExactRotations exact_;
};

}  // namespace

std::string allowed_matrix_listing(const LoadedLattice& loaded) {
  if (loaded.motions.empty()) return "";
  if (loaded.motions.size() == 1) return "\nNo symmetry restricts the matrices of the bonds and sites.\n";
  ExactRotations exact;
  try {
    exact = exact_rotations(loaded.motions);
  } catch (const InputError& error) {
    return fmt::format("\nThe matrices that symmetry allows are not known: {}.\n", error.what());
  }
  const Lattice& lattice = loaded.lattice;
  std::string text = "\nThe matrices that symmetry allows, by rows; --anisotropy puts them into the model:\n";
  const Matrix of_bond = any_matrix().matrix;
  for (const EquivalentTerms& bonds : equivalent_bonds(lattice, loaded.motions, exact.rotations)) {
    const Bond& bond = lattice.bonds[bonds.members.front().index];
    text += fmt::format("  bond {} ({}): {}\n", bond_ends(lattice, bond), lattice.couplings[bond.coupling],
                        in_letters(allowed_matrix(of_bond, bonds)));
  }
  const Matrix of_site = symmetric_g().matrix;
  for (const EquivalentTerms& sites : equivalent_sites(loaded.motions, exact.rotations)) {
    text += fmt::format("  site {} (g, single_ion): {}\n", lattice.sites[sites.members.front().index].name,
                        in_letters(allowed_matrix(of_site, sites)));
  }
  return exact.turned ? text + axes_sentence(exact) + "\n" : text;
}

void check_crystal_fields(LoadedLattice& loaded, bool axes_will_turn) {
  if (loaded.motions.empty() || !Model{loaded.lattice, Spin{}}.has_crystal_field()) return;
  const std::vector<Site>& sites = loaded.lattice.sites;
  const ExactRotations exact = exact_rotations(loaded.motions);
  for (const EquivalentTerms& alike : equivalent_sites(loaded.motions, exact.rotations)) {
    const StevensTerms first = crystal_field_part(sites[alike.members.front().index].stevens);
    const auto differs = [&](const EquivalentTerms::Member& member) {
      if (exact.turned && !axes_will_turn && !first.empty()) return true;
      return rotated(first, member.rotation) != crystal_field_part(sites[member.index].stevens);
    };
    if (std::ranges::none_of(alike.members, differs) && std::ranges::none_of(alike.stabiliser, differs)) continue;
    loaded.warnings.push_back(
        fmt::format("the crystal field of {} breaks the symmetry of the structure, since it refers to the model's x, y "
                    "and z on every "
                    "site; 'anisotropy: crystal_field' in its place writes the allowed terms, turned for each site",
                    in_quotes(sites[alike.members.front().index].name)));
  }
}

std::set<std::string> anisotropy_kinds(const Setting& kinds) {
  const std::vector<std::string> known{"exchange", "dm", "single_ion", "g", "crystal_field", "all"};
  std::set<std::string> wanted;
  for (const Setting& item : kinds.items()) {
    std::string word = item.text();
    std::ranges::replace(word, '-', '_');
    if (std::ranges::find(known, word) == known.end())
      item.fail(fmt::format("unknown anisotropy {}; {}", in_quotes(word), suggestion(word, known)));
    wanted.insert(word);
  }
  if (wanted.empty()) kinds.fail("'anisotropy' has no value; choose from " + listed(known));
  if (wanted.contains("all")) wanted.insert({"exchange", "dm", "single_ion", "g"});
  return wanted;
}

void add_anisotropy(const Setting& kinds, LoadedLattice& loaded) {
  if (loaded.motions.empty())
    kinds.fail("'anisotropy' needs the space group of a CIF or a TB2J file; for this lattice, write the matrices out");
  const std::set<std::string> wanted = anisotropy_kinds(kinds);
  std::vector<GeneralMatrix> parts;
  if (wanted.contains("exchange")) parts.push_back(symmetric_exchange());
  if (wanted.contains("dm")) parts.push_back(dm_exchange());
  kinds.blame([&] {
    AnisotropyWriter writer(loaded);
    if (!parts.empty()) writer.add_to_bonds(parts);
    writer.add_to_sites(wanted);
    writer.finish();
  });
  finish_names(loaded.lattice, kinds);
}

}  // namespace lcse
