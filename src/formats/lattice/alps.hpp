// Lattice libraries in the XML format of the ALPS project.
#pragma once

#include <string>
#include <vector>

#include "formats/lattice/source.hpp"

namespace lcse {

/// `options` is a map with `type`, perhaps `unitcell`, and values of parameters; it may also hold `other_keys`.
/// `source` names the file in messages.
LoadedLattice read_alps_lattice(const std::string& text, const std::string& source, const Setting& options,
                                const std::vector<std::string>& other_keys = {});

/// The names that `type` can take.
std::vector<std::string> alps_lattice_names(const std::string& text, const std::string& source);

}  // namespace lcse
