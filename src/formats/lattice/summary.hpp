// A lattice described in words and numbers, so that users can check what they got.
#pragma once

#include <string>
#include <vector>

#include "formats/lattice/source.hpp"
#include "model/model.hpp"

namespace lcse {

/// "A - B [1, 0]"
std::string bond_ends(const Lattice& lattice, const Bond& bond);

/// The size of the cell, the notes, a table of couplings and the Curie-Weiss temperature.
std::string lattice_summary(const LoadedLattice& loaded, Spin spin);

/// What a user may not have meant: bonds that do not connect the lattice, or more of them than a job can take.
std::vector<std::string> lattice_warnings(const Lattice& lattice);

/// The same for the sites: a term that vanishes for their spin, a g on only some of them, or a sum that
/// stands beside matrices but is read as a name.
std::vector<std::string> site_warnings(const Model& model);

/// Those for the sites, those from the file, and any advice on the spin, whose key is spelled as in `job`.
std::vector<std::string> model_warnings(const LoadedLattice& loaded, const Model& model, const Setting& job);

}  // namespace lcse
