#include "formats/lattice/structure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <cmath>
#include <set>

#include "formats/lattice/ions.hpp"
#include "formats/lattice/linear_form.hpp"
#include "model/couplings.hpp"
#include "model/geometry.hpp"
#include "model/neighbours.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

std::vector<std::string> distinct(const std::vector<Atom>& atoms, std::string Atom::*field,
                                  bool only_magnetic = false) {
  std::set<std::string> values;
  for (const Atom& atom : atoms) {
    if (atom.magnetic || !only_magnetic) values.insert(atom.*field);
  }
  values.erase("");
  return {values.begin(), values.end()};
}

void check_atom(const Atom& atom, const Setting& place) {
  check_name(atom.label, place);
  if (!atom.has_position()) {
    place.fail(
        fmt::format("the magnetic site {} has no usable fractional coordinates; correct them", in_quotes(atom.label)));
  }
  if (std::isnan(atom.occupancy) || std::abs(atom.occupancy - 1) > 1.5e-3) {
    place.fail(
        fmt::format("the magnetic site {} has partial occupancy ({:g}), and a series needs a spin on every site; "
                    "choose other labels, or set the occupancy to 1 to model the ideal structure",
                    in_quotes(atom.label), atom.occupancy));
  }
}

/// Where the file has no oxidation states for an element, an ion such as Mn2+ names all its atoms and supplies one.
bool choose_by_word(std::vector<Atom>& atoms, const std::string& word) {
  const std::string element = element_in(word);
  const std::optional<int> charge = charge_in(word);
  const bool supplies = charge && std::ranges::none_of(atoms, [&](const Atom& atom) {
                          return (atom.element == element && atom.charge) || boost::iequals(atom.label, word);
                        });
  bool found = false;
  for (Atom& atom : atoms) {
    if (supplies && atom.element == element) atom.charge = charge;
    const bool is_ion = charge && atom.element == element && atom.charge == charge;
    if (is_ion || boost::iequals(atom.element, word) || boost::iequals(atom.label, word)) atom.magnetic = found = true;
  }
  return found;
}

double cell_volume(const auto& v) {
  double sum = 0;
  for (int i = 0; i < 3; ++i)
    sum += v[0][i] * (v[1][(i + 1) % 3] * v[2][(i + 2) % 3] - v[1][(i + 2) % 3] * v[2][(i + 1) % 3]);
  return std::abs(sum);
}

/// "0,1/2,1/2:1/2,0,1/2:1/2,1/2,0", if the crystal's cell holds `cells` of the lattice's.
std::string vectors_in_cell(const Lattice& lattice, int cells) {
  std::string text;
  for (const Point& vector : vectors_in_axes(lattice)) {
    for (const double x : vector) text += mpq_class(mpq_class(std::round(x * cells)) / cells).get_str() + ",";
    text.back() = ':';
  }
  text.pop_back();
  return text;
}

void note_origin(const Crystal& crystal, const std::string& space_group, std::optional<double> tolerance,
                 LoadedLattice& loaded) {
  loaded.notes.push_back(fmt::format("Magnetic sites: {}. Lengths are in angstroms.",
                                     listed(distinct(crystal.atoms, &Atom::label, true))));
  if (tolerance) {
    loaded.notes.push_back(
        fmt::format("The space group was found from the atoms, to within {:g} angstrom: {}.", *tolerance, space_group));
    if (std::ranges::all_of(crystal.atoms, &Atom::magnetic)) {
      loaded.notes.emplace_back("The file has only magnetic atoms; any others may lower that symmetry.");
    }
  }
  const int cells = static_cast<int>(std::lround(cell_volume(crystal.axes) / cell_volume(loaded.lattice.vectors)));
  if (cells > 1) loaded.notes.push_back(fmt::format("The cell is primitive: 1/{} of the one in the file.", cells));
  if (const std::string vectors = vectors_in_cell(loaded.lattice, std::max(cells, 1)); vectors != "1,0,0:0,1,0:0,0,1") {
    loaded.notes.push_back(fmt::format(
        "Its vectors, to which cells and the wave vectors of eval refer, are {} in those of the file.", vectors));
  }
}

void note_equal_lengths(const Setting& options, LoadedLattice& loaded) {
  std::vector<std::string> pairs;
  double previous = -1;
  for (const auto& [strength, bonds] : bonds_by_strength(loaded.lattice)) {
    const double length = bond_length(loaded.lattice, bonds.front());
    const std::vector<std::string>& names = loaded.lattice.couplings;
    if (length - previous < 1e-4) pairs.push_back(names[strength.first - 1] + " and " + names[strength.first]);
    previous = length;
  }
  if (pairs.empty()) return;
  loaded.notes.push_back("Equally long, but not related by symmetry: " + listed(pairs) + ".");
  loaded.notes.push_back(
      fmt::format("To give bonds of one length one coupling, add {}.", options.spelled("merge", "0.001")));
}

}  // namespace

std::string atom_choices(const std::vector<Atom>& atoms) {
  std::set<std::string> ions;
  for (const Atom& atom : atoms) ions.insert(atom.ion());
  ions.erase("");
  return fmt::format("the elements are {} and the labels are {}{}", listed(distinct(atoms, &Atom::element)),
                     listed(distinct(atoms, &Atom::label)),
                     ions.empty() ? "" : "; the ions are " + listed({ions.begin(), ions.end()}));
}

void choose_magnetic_atoms(std::vector<Atom>& atoms, const Setting& list) {
  if (list.items().empty() || list.items().size() > limits::sites) {
    list.fail("'magnetic' needs an element or some site labels; " + atom_choices(atoms));
  }
  for (const Setting& item : list.items()) {
    if (choose_by_word(atoms, item.text())) continue;
    item.fail(fmt::format("the structure has no element or label {}; {}", in_quotes(item.text()), atom_choices(atoms)));
  }
  std::size_t count = 0;
  for (const Atom& atom : atoms) {
    if (!atom.magnetic) continue;
    check_atom(atom, list);
    if (++count > 4 * limits::sites)
      list.fail(fmt::format("past the limit of {} magnetic atoms; use a smaller cell", 4 * limits::sites));
  }
}

double read_cutoff(const Setting& cutoff) {
  const double longest = cutoff.number();
  if (longest <= 0) cutoff.fail("'cutoff' is the longest bond in angstroms; give a positive number");
  return longest;
}

std::optional<double> search_tolerance(const Setting& options, bool by_default) {
  const Setting* tolerance = options.find("tolerance");
  bool search = by_default || tolerance != nullptr;
  if (const Setting* symmetry = options.find("symmetry")) {
    search = symmetry->text() == "find";
    if (!search && symmetry->text() != "file")
      symmetry->fail("'symmetry' is 'find', to search among the atoms, or 'file'");
  }
  if (tolerance == nullptr) return search ? std::optional(default_symmetry_tolerance) : std::nullopt;
  if (!search)
    tolerance->fail("'tolerance' belongs to the search for symmetry; remove it, or let 'symmetry' be 'find'");
  const double length = tolerance->number();
  if (length < 1e-6 || length > 0.3) tolerance->fail("'tolerance' is in angstroms; give a number from 1e-6 to 0.3");
  return length;
}

LoadedLattice lattice_of_crystal(const Crystal& crystal, double cutoff, std::optional<double> tolerance,
                                 const std::string& source, const Setting& options) {
  CrystalLattice built;
  try {
    built = crystal_lattice(crystal, cutoff, tolerance);
  } catch (const InputError& error) {
    options.fail(source + ": " + error.what());
  }
  LoadedLattice loaded{std::move(built.lattice), {}};
  if (loaded.lattice.bonds.empty()) {
    const double nearest = bond_length(loaded.lattice, neighbour_shells(loaded.lattice, 1, 0.0).front());
    (options.find("cutoff") != nullptr ? *options.find("cutoff") : options)
        .fail(fmt::format("no bond is within the cutoff of {:g} angstrom; raise it past {:.3f}, the shortest distance",
                          cutoff, nearest));
  }
  loaded.motions = std::move(built.motions);
  for (const int atom : built.atoms) loaded.elements.push_back(crystal.atoms[atom].element);
  note_origin(crystal, built.space_group, tolerance, loaded);
  return loaded;
}

void merge_by_length(const Setting& options, LoadedLattice& loaded) {
  const Setting* merge = options.find("merge");
  if (merge == nullptr) return note_equal_lengths(options, loaded);
  const double within = merge->number();
  if (within < 0) merge->fail("'merge' is a length in angstroms and cannot be negative");
  Lattice& lattice = loaded.lattice;
  const auto kind = [&](int site) { return loaded.elements[site] + lattice.sites[site].ion; };
  std::map<std::set<std::string>, std::pair<double, std::string>>
      latest;  // shortest length and name, for each two kinds
  std::vector<Strength> strengths;
  int count = 0;
  for (const auto& [strength, bonds] : bonds_by_strength(lattice)) {
    const double length = bond_length(lattice, bonds.front());
    auto& [shortest, name] = latest[{kind(bonds.front().from), kind(bonds.front().to)}];
    if (name.empty() || length > shortest + within + 1e-6) {
      shortest = length;
      name = fmt::format("J{}", ++count);
    }
    strengths.push_back({name});
  }
  loaded.notes.push_back(fmt::format("Merging by length, within {:g} angstrom, made {} of {} couplings.", within, count,
                                     strengths.size()));
  lattice.defaults.clear();
  assign_couplings(lattice, strengths);
}

}  // namespace lcse
