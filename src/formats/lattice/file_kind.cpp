#include "formats/lattice/file_kind.hpp"

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

#include "formats/lattice/text_lines.hpp"

namespace lcse {

FileKind kind_of_file(const std::string& text, const std::filesystem::path& path) {
  TextLines lines(text, "");
  if (!lines.next()) return FileKind::yaml;
  const std::string_view first = lines.words().front();
  const auto is_whole = [](std::string_view word) {
    return word.find_first_not_of("+-0123456789") == std::string_view::npos;
  };
  if (first.starts_with('<') && !first.starts_with("<<")) return FileKind::alps;
  if (boost::istarts_with(first, "data_") && !first.ends_with(':')) return FileKind::cif;
  if (lines.words().size() >= 3 && std::ranges::all_of(lines.words(), is_whole)) return FileKind::hte10;
  do {
    const std::vector<std::string_view>& words = lines.words();
    if (boost::iequals(words[0], "_cell_length_a") || boost::iequals(words[0], "_cell.length_a")) return FileKind::cif;
    if (words.size() > 1 && words[0] == "Cell" && words[1] == "Angstrom") return FileKind::tb2j;
  } while (lines.next());
  const std::string ending = path.extension().string();
  const bool is_yaml = first.ends_with(':') || first.starts_with('{') || first == "---";
  if (!is_yaml && boost::iequals(ending, ".xml")) return FileKind::alps;
  if (!is_yaml && (boost::iequals(ending, ".cif") || boost::iequals(ending, ".mcif"))) return FileKind::cif;
  return FileKind::yaml;
}

}  // namespace lcse
