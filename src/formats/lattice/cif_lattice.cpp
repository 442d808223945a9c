#include "formats/lattice/cif_lattice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <cmath>
#include <set>

#include "formats/lattice/cif.hpp"
#include "formats/lattice/linear_form.hpp"
#include "model/couplings.hpp"
#include "model/geometry.hpp"
#include "model/neighbours.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

std::vector<std::string> distinct(const std::vector<Atom>& atoms, std::string Atom::*field) {
  std::set<std::string> values;
  for (const Atom& atom : atoms) values.insert(atom.*field);
  values.erase("");
  return {values.begin(), values.end()};
}

std::string choices(const std::vector<Atom>& atoms) {
  return fmt::format("the elements are {} and the labels are {}", listed(distinct(atoms, &Atom::element)),
                     listed(distinct(atoms, &Atom::label)));
}

std::vector<Atom> magnetic_atoms(const std::vector<Atom>& atoms, const Setting& list) {
  if (list.items().empty() || list.items().size() > limits::sites)
    list.fail("'magnetic' needs an element or some site labels; " + choices(atoms));
  std::vector<bool> chosen(atoms.size());
  for (const Setting& item : list.items()) {
    bool found = false;
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      if (!boost::iequals(atoms[i].element, item.text()) && !boost::iequals(atoms[i].label, item.text())) continue;
      chosen[i] = found = true;
    }
    if (!found)
      item.fail(fmt::format("the structure has no element or label {}; {}", in_quotes(item.text()), choices(atoms)));
  }
  std::vector<Atom> magnetic;
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    if (chosen[i]) magnetic.push_back(atoms[i]);
  }
  return magnetic;
}

void check_atom(const Atom& atom) {
  check_name(atom.label, {});
  if (!std::all_of(atom.position.begin(), atom.position.end(), [](double x) { return std::abs(x) < 100; })) {
    throw InputError(
        fmt::format("the magnetic site {} has no usable fractional coordinates; correct them", in_quotes(atom.label)));
  }
  if (std::isnan(atom.occupancy) || std::abs(atom.occupancy - 1) > 1.5e-3) {
    throw InputError(
        fmt::format("the magnetic site {} has partial occupancy ({:g}), and a series needs a spin on every site; "
                    "choose other labels, or set the occupancy to 1 to model the ideal structure",
                    in_quotes(atom.label), atom.occupancy));
  }
}

void note_equal_lengths(LoadedLattice& loaded) {
  std::vector<std::string> pairs;
  double previous = -1;
  for (const auto& [strength, bonds] : bonds_by_strength(loaded.lattice)) {
    const double length = bond_length(loaded.lattice, bonds.front());
    const std::vector<std::string>& names = loaded.lattice.couplings;
    if (length - previous < 1e-4) pairs.push_back(names[strength.first - 1] + " and " + names[strength.first]);
    previous = length;
  }
  if (!pairs.empty()) loaded.notes.push_back("Equally long, but not related by symmetry: " + listed(pairs) + ".");
}

double volume(const auto& v) {
  double sum = 0;
  for (int i = 0; i < 3; ++i)
    sum += v[0][i] * (v[1][(i + 1) % 3] * v[2][(i + 2) % 3] - v[1][(i + 2) % 3] * v[2][(i + 1) % 3]);
  return std::abs(sum);
}

}  // namespace

LoadedLattice read_cif_lattice(const std::string& text, const std::string& source, const Setting& options) {
  const Setting* block = options.find("block");
  Crystal crystal = parse_cif(text, source, block != nullptr ? block->text() : "");
  if (options.find("magnetic") == nullptr) {
    options.fail(fmt::format("{}: name the magnetic atoms with {}; {}", source, options.spelled("magnetic", "Cu"),
                             choices(crystal.atoms)));
  }
  crystal.atoms = magnetic_atoms(crystal.atoms, *options.find("magnetic"));
  if (options.find("cutoff") == nullptr) {
    options.fail(
        fmt::format("{}: give the longest bond in angstroms, as in {}", source, options.spelled("cutoff", "7")));
  }
  const Setting& cutoff = *options.find("cutoff");
  const double longest = cutoff.number();
  if (longest <= 0) cutoff.fail("'cutoff' is the longest bond in angstroms; give a positive number");

  LoadedLattice loaded;
  try {
    std::for_each(crystal.atoms.begin(), crystal.atoms.end(), check_atom);
    loaded.lattice = crystal_lattice(crystal, longest);
  } catch (const InputError& error) {
    options.fail(source + ": " + error.what());
  }
  if (loaded.lattice.bonds.empty()) {
    const double nearest = bond_length(loaded.lattice, neighbour_shells(loaded.lattice, 1, 0.0).front());
    cutoff.fail(
        fmt::format("no bond is within the cutoff of {:g} angstrom; raise it past {:.3f}, the shortest distance",
                    longest, nearest));
  }
  loaded.notes.push_back(
      fmt::format("Magnetic sites: {}. Lengths are in angstroms.", listed(distinct(crystal.atoms, &Atom::label))));
  if (const double cells = volume(crystal.axes) / volume(loaded.lattice.vectors); cells > 1.5) {
    loaded.notes.push_back(
        fmt::format("The cell is primitive: 1/{:.0f} of the one in the file, with vectors of its own.", cells));
  }
  if (const auto elements = distinct(crystal.atoms, &Atom::element); elements.size() > 1) {
    loaded.notes.push_back(listed(elements) + " all get the same spin.");
  }
  note_equal_lengths(loaded);
  return loaded;
}

}  // namespace lcse
