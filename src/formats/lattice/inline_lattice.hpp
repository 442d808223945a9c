// A lattice written out in YAML: vectors, sites, and bonds or neighbour shells.
#pragma once

#include <string>

#include "formats/text/setting.hpp"
#include "model/lattice.hpp"

namespace lcse {

Lattice read_inline_lattice(const Setting& map);

/// The form that `read_inline_lattice` reads, with each line indented by `indent`.
std::string lattice_yaml(const Lattice& lattice, const std::string& indent = "");

}  // namespace lcse
