#include "formats/lattice/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>

#include "formats/lattice/alps.hpp"
#include "formats/lattice/cif_lattice.hpp"
#include "formats/lattice/coupling_edits.hpp"
#include "formats/lattice/inline_lattice.hpp"
#include "formats/lattice/library.hpp"
#include "formats/lattice/site_settings.hpp"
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

class Loader {
 public:
  Loader(fs::path folder, const FileReader& read, int depth) : folder_(std::move(folder)), read_(read), depth_(depth) {}

  [[nodiscard]] LoadedLattice load(const Setting& setting) const {
    if (setting.is_map()) {
      LoadedLattice loaded = from_map(setting);
      edit_couplings(setting, loaded.lattice);
      read_defaults(setting, loaded.lattice);
      return loaded;
    }
    Setting map{Setting::Kind::map, setting.key, "", {setting}, setting.file, setting.line};
    map.children.front().key = lattice_key_for(setting.text(), folder_);
    return from_map(map);
  }

 private:
  [[nodiscard]] LoadedLattice from_map(const Setting& map) const {
    if (const Setting* file = map.find("lattice_library")) return from_alps(*file, map);
    if (const Setting* file = map.find("cif")) return from_cif(*file, map);
    if (const Setting* file = map.find("file")) return from_file(*file, map);
    if (map.find("sites") != nullptr) {
      map.allow_keys(with_edit_keys({"name", "vectors", "sites", "bonds", "shells", "tolerance"}));
      return {read_inline_lattice(map), {}};
    }
    if (const Setting* name = map.find("name")) {
      map.allow_keys(with_edit_keys({"name", "sites"}));
      const std::string& text = name->text();
      return {name->blame([&] { return builtin_lattice(text); }), {}};
    }
    map.allow_keys(with_edit_keys({"name", "file", "cif", "lattice_library", "vectors", "sites", "bonds", "shells",
                                   "tolerance", "type", "unitcell", "L", "magnetic", "cutoff"}));
    map.fail(
        "the lattice needs one of 'sites' (written out), 'name' (built in), 'file', 'cif' or 'lattice_library' (ALPS); "
        "add it");
  }

  [[nodiscard]] fs::path path_of(const Setting& file) const { return folder_ / file.text(); }

  [[nodiscard]] std::string text_of(const Setting& file, std::size_t max_bytes) const {
    const fs::path path = path_of(file);
    return decode_text(file.blame([&] { return read_(path, max_bytes); }));
  }

  [[nodiscard]] LoadedLattice from_alps(const Setting& file, const Setting& map) const {
    return read_alps_lattice(text_of(file, limits::xml_bytes), path_of(file).string(), map, with_edit_keys({file.key}));
  }

  [[nodiscard]] LoadedLattice from_cif(const Setting& file, const Setting& map) const {
    map.allow_keys(with_edit_keys({file.key, "magnetic", "cutoff", "block"}));
    return read_cif_lattice(text_of(file, limits::cif_bytes), path_of(file).string(), map);
  }

  /// A YAML file holds a lattice, or a job with one.
  [[nodiscard]] LoadedLattice from_file(const Setting& file, const Setting& map) const {
    const fs::path path = path_of(file);
    const std::string extension = boost::to_lower_copy(path.extension().string());
    if (extension == ".xml") return from_alps(file, map);
    if (extension == ".cif") return from_cif(file, map);
    map.allow_keys(with_edit_keys({"file"}));
    if (depth_ == most_files) {
      file.fail(fmt::format(
          "lattice files name each other in a circle, or more than {} deep; write the lattice out in one", most_files));
    }
    const Setting root = parse_yaml(text_of(file, limits::yaml_bytes), path.string());
    const Loader inner(path.parent_path(), read_, depth_ + 1);
    if (!root.is_map())
      root.fail("this is no lattice; a lattice file is YAML with 'sites' and 'bonds', or ends in .xml or .cif");
    const Setting* lattice = root.find("lattice");
    if (lattice == nullptr) return inner.load(root);
    LoadedLattice loaded = inner.load(*lattice);
    edit_lattice(root, loaded);
    return loaded;
  }

  fs::path folder_;
  const FileReader& read_;
  int depth_;
};

}  // namespace

std::string lattice_key_for(const std::string& word, const fs::path& folder) {
  const std::vector<std::string> names = builtin_lattice_names();
  if (std::find(names.begin(), names.end(), word) != names.end()) return "name";
  std::error_code ignored;
  return word.find_first_of("./") != std::string::npos || fs::exists(folder / word, ignored) ? "file" : "name";
}

void edit_lattice(const Setting& job, LoadedLattice& loaded) {
  edit_couplings(job, loaded.lattice);
  edit_sites(job, loaded);
  read_defaults(job, loaded.lattice);
}

LoadedLattice load_lattice(const Setting& setting, const fs::path& folder, const FileReader& read) {
  return Loader(folder, read, 0).load(setting);
}

}  // namespace lcse
