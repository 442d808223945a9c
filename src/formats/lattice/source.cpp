#include "formats/lattice/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "formats/lattice/alps.hpp"
#include "formats/lattice/anisotropy.hpp"
#include "formats/lattice/cif_lattice.hpp"
#include "formats/lattice/coupling_edits.hpp"
#include "formats/lattice/file_kind.hpp"
#include "formats/lattice/hte10.hpp"
#include "formats/lattice/inline_lattice.hpp"
#include "formats/lattice/library.hpp"
#include "formats/lattice/rare_earth_sites.hpp"
#include "formats/lattice/site_settings.hpp"
#include "formats/lattice/structure.hpp"
#include "formats/lattice/tb2j.hpp"
#include "formats/text/yaml.hpp"

namespace lcse {
namespace {

namespace fs = std::filesystem;

constexpr int most_files = 8;  // in a chain of lattice files, each naming the next

/// The keys of one form of lattice, and those that all forms have.
std::vector<std::string> with_edit_keys(std::vector<std::string> keys) {
  keys.insert(keys.end(), {"keep", "couplings", "defaults"});
  return keys;
}

/// A file of no other kind is taken for YAML, so this is where a foreign one ends up.
Setting lattice_yaml_in(const std::string& text, const fs::path& path) {
  Setting root = parse_yaml(text, path.string());
  if (root.is_map()) return root;
  root.fail(
      "this is no lattice; a lattice file is YAML with 'sites' and 'bonds', an ALPS library, a CIF, "
      "the exchange.out of TB2J, or a file for HTE10");
}

void edit_bonds(const Setting& map, LoadedLattice& loaded) {
  for (const std::string& name : edit_couplings(map, loaded.lattice)) {
    if (loaded.bonds_written_out) continue;
    loaded.warnings.push_back(fmt::format(
        "the matrix of {} has a DM part, whose sign follows the direction in which each bond happens to be listed; "
        "check those with 'lcse lattice show --yaml' and write the bonds out, or for a crystal use 'anisotropy: dm'",
        in_quotes(name)));
  }
}

/// What the files that name a lattice say about it.
struct Surroundings {
  int depth = 0;
  bool names_in_use = false;       // whether one of them edits the couplings
  const Setting* spins = nullptr;  // the outermost job that gives spins

  [[nodiscard]] Surroundings within(const Setting& map) const {
    const bool edits = map.find("keep") != nullptr || map.find("couplings") != nullptr;
    return {depth, names_in_use || (edits && map.file), spins};
  }

  [[nodiscard]] Surroundings within_job(const Setting& job) const {
    Surroundings inner = within(job);
    if (spins == nullptr && (job.find("spin") != nullptr || job.find("sites") != nullptr)) inner.spins = &job;
    return inner;
  }
};

class Loader {
 public:
  Loader(fs::path folder, const FileReader& read, Surroundings around)
      : folder_(std::move(folder)), read_(read), around_(around) {}

  [[nodiscard]] LoadedLattice load(const Setting& setting) const {
    if (setting.is_map()) {
      LoadedLattice loaded = from_map(setting);
      edit_bonds(setting, loaded);
      read_defaults(setting, loaded.lattice);
      return loaded;
    }
    Setting map{Setting::Kind::map, setting.key, "", {setting}, setting.file, setting.line};
    map.children.front().key = lattice_key_for(setting.text(), folder_);
    return from_map(map);
  }

 private:
  [[nodiscard]] LoadedLattice from_map(const Setting& map) const {
    if (const Setting* file = map.find("lattice_library")) return from_file(*file, map, FileKind::alps);
    if (const Setting* file = map.find("cif")) return from_file(*file, map, FileKind::cif);
    if (const Setting* file = map.find("file")) return from_file(*file, map, std::nullopt);
    if (map.find("sites") != nullptr) {
      map.allow_keys(with_edit_keys({"name", "vectors", "axes", "sites", "bonds", "shells", "tolerance", "ion"}));
      LoadedLattice loaded{read_inline_lattice(map), {}};
      loaded.bonds_written_out = map.find("bonds") != nullptr;
      read_ions(map, loaded);
      return loaded;
    }
    if (const Setting* name = map.find("name")) {
      map.allow_keys(with_edit_keys({"name", "sites"}));
      const std::string& text = name->text();
      return {name->blame([&] { return builtin_lattice(text); }), {}};
    }
    map.allow_keys(with_edit_keys({"name", "file", "cif", "lattice_library", "vectors", "axes", "sites", "bonds",
                                   "shells", "tolerance", "type", "unitcell", "L", "magnetic", "cutoff"}));
    map.fail(
        "the lattice needs one of 'sites' (written out), 'name' (built in), 'file', 'cif' or 'lattice_library' (ALPS); "
        "add it");
  }

  [[nodiscard]] LoadedLattice from_file(const Setting& file, const Setting& map, std::optional<FileKind> stated) const {
    const fs::path path = folder_ / file.text();
    std::string text = decode_text(file.blame([&] { return read_(path, limits::cif_bytes); }));
    boost::replace_all(text, "\u00a0", " ");  // a file that was copied from a web page has no-break spaces
    const FileKind kind = stated ? *stated : kind_of_file(text, path);
    const std::size_t most = kind == FileKind::yaml   ? limits::yaml_bytes
                             : kind == FileKind::alps ? limits::xml_bytes
                                                      : text.size();
    if (text.size() > most)
      file.fail(fmt::format("{}: past the limit of {} MiB; shorten it", path.string(), most >> 20));
    std::vector<std::string> keys = with_edit_keys({file.key});
    if (kind == FileKind::alps) return read_alps_lattice(text, path.string(), map, keys);
    if (kind == FileKind::cif || kind == FileKind::tb2j)
      keys.insert(keys.end(), structure_keys.begin(), structure_keys.end());
    if (kind == FileKind::cif) keys.emplace_back("block");
    const Setting root = kind == FileKind::yaml ? lattice_yaml_in(text, path) : Setting{};
    for (const std::string& key : structure_keys) {
      if (map.find(key) == nullptr || std::ranges::count(keys, key) > 0) continue;
      map.find(key)->fail(
          fmt::format("{}: it is neither a CIF nor TB2J's exchange.out, so {} does not apply; remove it", path.string(),
                      in_quotes(key)));
    }
    map.allow_keys(keys);
    if (kind == FileKind::cif) return read_cif_lattice(text, path.string(), map, around_.within(map).names_in_use);
    if (kind == FileKind::tb2j) return read_tb2j_lattice(text, path.string(), map, around_.spins);
    if (kind == FileKind::hte10) return read_hte10_lattice(text, path.string());
    if (around_.depth == most_files) {
      file.fail(fmt::format(
          "lattice files name each other in a circle, or more than {} deep; write the lattice out in one", most_files));
    }
    return from_yaml(root, path.parent_path(), around_.within(map));
  }

  /// A YAML file holds a lattice, or a job with one.
  [[nodiscard]] LoadedLattice from_yaml(const Setting& root, const fs::path& folder, Surroundings around) const {
    ++around.depth;
    const Setting* lattice = root.find("lattice");
    LoadedLattice loaded = lattice == nullptr ? Loader(folder, read_, around).load(root)
                                              : Loader(folder, read_, around.within_job(root)).load(*lattice);
    if (lattice != nullptr) edit_lattice(root, loaded);
    loaded.is_job = lattice != nullptr && root.children.size() > 1;
    return loaded;
  }

  fs::path folder_;
  const FileReader& read_;
  Surroundings around_;
};

}  // namespace

std::string lattice_key_for(const std::string& word, const fs::path& folder) {
  const std::vector<std::string> names = builtin_lattice_names();
  if (std::find(names.begin(), names.end(), word) != names.end()) return "name";
  std::error_code ignored;
  return word.find_first_of("./") != std::string::npos || fs::exists(folder / word, ignored) ? "file" : "name";
}

void edit_lattice(const Setting& job, LoadedLattice& loaded) {
  edit_bonds(job, loaded);
  edit_sites(job, loaded);
  const Setting* kinds = job.find("anisotropy");
  job.blame([&] { check_crystal_fields(loaded, kinds != nullptr); });
  adopt_multiplets(loaded, kinds != nullptr && anisotropy_kinds(*kinds).contains("crystal_field"));
  if (kinds != nullptr) add_anisotropy(*kinds, loaded);
  adopt_lande_factors(loaded);
  read_defaults(job, loaded.lattice);
}

LoadedLattice load_lattice(const Setting& setting, const fs::path& folder, const FileReader& read, const Setting& job) {
  return Loader(folder, read, Surroundings{}.within_job(job)).load(setting);
}

}  // namespace lcse
