// What the readers of CIF and TB2J files share: the keys `cutoff`, `symmetry`, `tolerance` and `merge`, and the way
// from a crystal to its lattice.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/lattice/source.hpp"
#include "model/crystal_lattice.hpp"

namespace lcse {

/// In angstroms: enough for coordinates with four digits, and for most relaxed structures.
inline constexpr double default_symmetry_tolerance = 0.01;

inline const std::vector<std::string> structure_keys{"magnetic", "cutoff", "symmetry", "tolerance", "merge"};

/// Sets `magnetic` for the atoms that the list names by element, ion or label.
void choose_magnetic_atoms(std::vector<Atom>& atoms, const Setting& list);
/// "the elements are ... and the labels are ..."
std::string atom_choices(const std::vector<Atom>& atoms);

double read_cutoff(const Setting& cutoff);

/// The tolerance with which to search for the symmetry, or nothing if that of the file is to be used.
std::optional<double> search_tolerance(const Setting& options, bool by_default);

/// The lattice with bonds up to `cutoff`, of which there must be some, and notes on how it came about.
LoadedLattice lattice_of_crystal(const Crystal& crystal, double cutoff, std::optional<double> tolerance,
                                 const std::string& source, const Setting& options);

/// Applies `merge`: couplings between the same two kinds of ion become one if their lengths differ by no more than
/// that. The couplings are then numbered anew. Without the key, a note names those that are equally long.
void merge_by_length(const Setting& options, LoadedLattice& loaded);

}  // namespace lcse
