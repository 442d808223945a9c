// The value of a job's `lattice` key in all its forms: a built-in name, a file, or the lattice written out.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/text/input.hpp"
#include "formats/text/setting.hpp"
#include "model/crystal_lattice.hpp"

namespace lcse {

struct LoadedLattice {
  Lattice lattice;
  std::vector<std::string> notes;       ///< how the file was understood, as sentences
  std::vector<std::string> warnings{};  ///< what in the file is doubtful
  std::optional<Spin> spin{};           ///< for the sites that have none, if a job has given one
  bool is_job = false;                  ///< whether the file that was named is a job, rather than a lattice alone
  bool bonds_written_out = false;       ///< whether the user chose the direction of each bond

  // Only a crystal structure has these.
  std::vector<std::string> elements{};                 ///< of each site
  std::vector<std::optional<Spin>> suggested_spins{};  ///< of each site, by its ion
  std::vector<SiteMotion> motions{};                   ///< the space group
};

/// What a single word stands for: "name" for a built-in lattice, or "file".
std::string lattice_key_for(const std::string& word, const std::filesystem::path& folder);

/// Paths in `setting` are relative to `folder`. The result may still be past the limits: see `exceeded_limit`.
/// `job` has the keys that `edit_lattice` will get; how a structure is read can depend on them.
LoadedLattice load_lattice(const Setting& setting, const std::filesystem::path& folder, const FileReader& read,
                           const Setting& job = {});

/// Applies the keys at the top of a job that change its lattice: those of the couplings, the sites and the defaults.
void edit_lattice(const Setting& job, LoadedLattice& loaded);

}  // namespace lcse
