// The lattices in lattices/, which are built into the program.
#pragma once

#include <string>
#include <vector>

#include "model/lattice.hpp"

namespace lcse {

struct LibraryEntry {
  std::string name;
  std::string yaml;

  /// The comment on the first line.
  [[nodiscard]] std::string description() const { return yaml.substr(2, yaml.find('\n') - 2); }
};

const std::vector<LibraryEntry>& lattice_library();
std::vector<std::string> builtin_lattice_names();

/// Throws InputError, with the nearest name, if there is no such lattice.
Lattice builtin_lattice(const std::string& name);

}  // namespace lcse
