// The value of a job's `lattice` key in all its forms: a built-in name, a file, or the lattice written out.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/text/input.hpp"
#include "formats/text/setting.hpp"
#include "model/lattice.hpp"

namespace lcse {

struct LoadedLattice {
  Lattice lattice;
  std::vector<std::string> notes;  ///< how the file was understood, as sentences
};

/// What a single word stands for: "name" for a built-in lattice, or "file".
std::string lattice_key_for(const std::string& word, const std::filesystem::path& folder);

/// Paths in `setting` are relative to `folder`. The result may still be past the limits: see `exceeded_limit`.
LoadedLattice load_lattice(const Setting& setting, const std::filesystem::path& folder, const FileReader& read);

}  // namespace lcse
