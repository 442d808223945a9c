#include "formats/lattice/cif_lattice.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/lattice/cif_symmetry.hpp"
#include "formats/lattice/ions.hpp"
#include "formats/lattice/structure.hpp"
#include "model/geometry.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

/// How many couplings a search for symmetry leaves, if it succeeds.
std::optional<std::size_t> couplings_after_search(const Crystal& crystal, double cutoff, double tolerance,
                                                  std::string& group) {
  try {
    const CrystalLattice found = crystal_lattice(crystal, cutoff, tolerance);
    group = found.space_group;
    return found.lattice.couplings.size();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// Tells of a search that would leave fewer couplings than the lattice has.
void offer_search(const Crystal& crystal, double cutoff, std::optional<double> used, const Setting& options,
                  LoadedLattice& loaded) {
  const std::size_t count = loaded.lattice.couplings.size();
  for (const double tolerance : {default_symmetry_tolerance, 0.1}) {
    if (count == 1 || (used && tolerance <= *used)) continue;
    std::string group;
    const std::size_t fewer = couplings_after_search(crystal, cutoff, tolerance, group).value_or(count);
    if (fewer >= count) continue;
    const std::string key = tolerance == default_symmetry_tolerance ? options.spelled("symmetry", "find")
                                                                    : options.spelled("tolerance", "0.1");
    loaded.warnings.push_back(
        fmt::format("to within {:g} angstrom the atoms have the space group {}, which leaves {} of these {} couplings; "
                    "to use it, add {}",
                    tolerance, group, fewer, count, key));
    return;
  }
}

void suggest_spins(const Crystal& crystal, LoadedLattice& loaded) {
  for (std::size_t site = 0; site < loaded.elements.size(); ++site) {
    const std::optional<int> charge = charge_in(loaded.lattice.sites[site].ion);
    const int twice = charge ? usual_twice_spin(loaded.elements[site], *charge).value_or(0) : 0;
    loaded.suggested_spins.push_back(twice > 0 ? std::optional(Spin{twice}) : std::nullopt);
  }
  const auto is_closed = [](const Atom& atom) {
    return atom.magnetic && atom.charge && usual_twice_spin(atom.element, *atom.charge) == 0;
  };
  if (const auto closed = std::ranges::find_if(crystal.atoms, is_closed); closed != crystal.atoms.end()) {
    const auto open = std::ranges::find_if(
        crystal.atoms, [&](const Atom& atom) { return atom.magnetic && atom.charge && !is_closed(atom); });
    loaded.warnings.push_back(fmt::format(
        "the site {} is {}, which has no spin, yet it gets one; let 'magnetic' name only the magnetic ions{}",
        in_quotes(closed->label), closed->ion(), open != crystal.atoms.end() ? ", such as " + open->ion() : ""));
  }
}

/// The cell of a magnetic CIF is that of the ordered state. Measurements above the transition are indexed in the cell
/// of the parent structure. The transform "a+b,-a+b,2c;0,0,0" gives the former in units of the latter.
void take_parent_axes(const std::string& transform, const std::string& source, LoadedLattice& loaded) {
  std::vector<Point> rows;
  try {
    const SpaceGroupOperation operation = parse_operation(transform.substr(0, transform.find(';')));
    if (operation.rotation == SpaceGroupOperation::identity().rotation) return;
    for (const auto& row : operation.rotation) {
      add_scaled(rows.emplace_back(3, 0.0), 1.0 / SpaceGroupOperation::denominator, Point(row.begin(), row.end()));
    }
  } catch (const InputError&) {
    rows.clear();
  }
  if (rows.empty() || !independent(rows)) {
    loaded.warnings.push_back(fmt::format(
        "{}: the transform {} from the parent cell cannot be read, so a, b, c and h, k, l refer to the magnetic cell",
        source, in_quotes(transform)));
    return;
  }
  const std::array<Triple, 3> child = loaded.lattice.axes.value_or(std::array<Triple, 3>{});
  const Frame frame(rows, 3);
  std::array<Triple, 3> parent{};
  for (int entry = 0; entry < 9; ++entry) {
    for (int i = 0; i < 3; ++i) parent[entry / 3][entry % 3] += frame.dual(i)[entry / 3] * child[i][entry % 3];
  }
  loaded.lattice.axes = parent;
  loaded.notes.push_back(
      fmt::format("In data files, a, b, c and h, k, l refer to the parent cell, in which the file's is {}.",
                  in_quotes(transform.substr(0, transform.find(';')))));
}

const Setting& required_option(const Setting& options, const char* key, const std::string& complaint) {
  if (options.find(key) == nullptr) options.fail(complaint);
  return *options.find(key);
}

}  // namespace

LoadedLattice read_cif_lattice(const std::string& text, const std::string& source, const Setting& options,
                               bool names_in_use) {
  const Setting* block = options.find("block");
  CifStructure structure = parse_cif(text, source, block != nullptr ? block->text() : "");
  Crystal& crystal = structure.crystal;
  choose_magnetic_atoms(crystal.atoms,
                        required_option(options, "magnetic",
                                        fmt::format("{}: name the magnetic atoms with {}; {}", source,
                                                    options.spelled("magnetic", "Cu"), atom_choices(crystal.atoms))));
  const double cutoff = read_cutoff(required_option(
      options, "cutoff",
      fmt::format("{}: give the longest bond in angstroms, as in {}", source, options.spelled("cutoff", "7"))));
  std::vector<std::string> conflicts;
  crystal.operations = settle_symmetry(structure, conflicts);

  // Order lowers the symmetry, so that of a magnetic CIF is searched for. So is that of a file in P 1, but only where
  // its own couplings are too many to run: a job that can run keeps them.
  const bool in_p1 = crystal.operations.size() == 1;
  const bool too_large = std::ranges::count_if(crystal.atoms, &Atom::magnetic) > limits::sites;
  std::optional<double> tolerance = search_tolerance(options, structure.is_magnetic || (in_p1 && too_large));
  LoadedLattice loaded = lattice_of_crystal(crystal, cutoff, tolerance, source, options);
  const bool left_open = options.find("symmetry") == nullptr && options.find("tolerance") == nullptr;
  if (in_p1 && left_open && !tolerance && !names_in_use && loaded.lattice.couplings.size() > limits::couplings) {
    tolerance = default_symmetry_tolerance;
    loaded = lattice_of_crystal(crystal, cutoff, tolerance, source, options);
    loaded.notes.emplace_back(
        "A job that names this file and edits its couplings needs 'symmetry: find' to have these.");
  }
  if (structure.is_magnetic)
    loaded.notes.emplace_back("This is a magnetic CIF; only its positions are used, not its moments.");
  if (!structure.child_transform.empty()) take_parent_axes(structure.child_transform, source, loaded);
  if (structure.is_magnetic && structure.child_transform.empty()) {
    loaded.notes.emplace_back("It names no parent cell, so in data files a, b, c and h, k, l refer to its own cell.");
  }
  merge_by_length(options, loaded);
  if (left_open && (in_p1 || tolerance || !conflicts.empty()))
    offer_search(crystal, cutoff, tolerance, options, loaded);
  loaded.warnings.insert(loaded.warnings.begin(), conflicts.begin(), conflicts.end());
  suggest_spins(crystal, loaded);
  return loaded;
}

}  // namespace lcse
