#include "formats/lattice/library.hpp"

#include <fmt/format.h>

#include "formats/lattice/inline_lattice.hpp"
#include "formats/text/input.hpp"
#include "formats/text/yaml.hpp"

namespace lcse {

std::vector<std::string> builtin_lattice_names() {
  std::vector<std::string> names;
  for (const LibraryEntry& entry : lattice_library()) names.push_back(entry.name);
  return names;
}

Lattice builtin_lattice(const std::string& name) {
  for (const LibraryEntry& entry : lattice_library()) {
    if (entry.name == name) return read_inline_lattice(parse_yaml(entry.yaml, name + ".yaml"));
  }
  throw InputError(
      fmt::format("there is no built-in lattice {}; {}", in_quotes(name), suggestion(name, builtin_lattice_names())));
}

}  // namespace lcse
