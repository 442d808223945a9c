#include "formats/lattice/source.hpp"

#include "formats/lattice/coupling_edits.hpp"
#include "formats/lattice/inline_lattice.hpp"
#include "formats/lattice/library.hpp"

namespace lcse {

LoadedLattice load_lattice(const Setting& setting, const std::filesystem::path&, const FileReader&) {
  if (!setting.is_map()) {
    const std::string& name = setting.text();
    return {setting.blame([&] { return builtin_lattice(name); }), {}};
  }
  setting.allow_keys({"vectors", "sites", "bonds", "shells", "tolerance", "keep", "couplings"});
  LoadedLattice loaded{read_inline_lattice(setting), {}};
  edit_couplings(setting, loaded.lattice);
  return loaded;
}

}  // namespace lcse
