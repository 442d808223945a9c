// The only file that includes gemmi's parser, which is slow to compile. It is C++17: see meson.build.
#include "formats/lattice/cif.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <gemmi/cif.hpp>
#include <gemmi/numb.hpp>
#include <gemmi/unitcell.hpp>
#include <map>
#include <set>

#include "formats/lattice/ions.hpp"
#include "formats/text/input.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

namespace cif = gemmi::cif;

constexpr std::size_t most_operations = 1536;

/// The two spellings of a tag become one: _cell.length_a is _cell_length_a.
void unify_tags(cif::Block& block) {
  const auto unify = [](std::string& tag) { std::replace(tag.begin(), tag.end(), '.', '_'); };
  for (cif::Item& item : block.items) {
    if (item.type == cif::ItemType::Pair) unify(item.pair[0]);
    if (item.type == cif::ItemType::Loop) std::for_each(item.loop.tags.begin(), item.loop.tags.end(), unify);
  }
}

/// Keeps the items on the cell, symmetry and atoms, so that slips in the rest, which are common, do not matter.
void keep_structure(cif::Block& block) {
  const auto is_needed = [](const std::string& tag) {
    const auto starts = {"_cell_length",
                         "_cell_angle",
                         "_symmetry_",
                         "_space_group_",
                         "_atom_site_fract",
                         "_parent_space_group_child",
                         "_magnetic_space_group_transform_from"};
    return std::any_of(starts.begin(), starts.end(),
                       [&](const char* start) { return gemmi::istarts_with(tag, start); });
  };
  for (cif::Item& item : block.items) {
    const bool pair = item.type == cif::ItemType::Pair && is_needed(item.pair[0]);
    const bool loop =
        item.type == cif::ItemType::Loop && std::any_of(item.loop.tags.begin(), item.loop.tags.end(), is_needed);
    if (!pair && !loop) item.erase();
  }
}

/// The oxidation states of the type symbols. Programs write 0 where they know none.
std::map<std::string, int> oxidation_states(cif::Block& block) {
  std::map<std::string, int> states;
  for (const char* column : {"oxidation_number", "magn_oxidation_number"}) {
    for (const cif::Table::Row row : block.find("_atom_type_", {"symbol", column})) {
      const std::optional<int> spelt = charge_in(row.str(1));  // Jana writes Fe3+
      const double charge = spelt ? *spelt : cif::as_number(row.str(1));
      if (charge != 0 && std::abs(charge) < 10 && charge == std::round(charge))
        states[row.str(0)] = static_cast<int>(charge);
    }
  }
  return states;
}

/// Magnetic CIFs have lists such as [0 0 1/2] from version 2 of the format. None is needed, so each becomes a '?'.
void blank_lists(std::string& text) {
  for (std::size_t open = text.find(" ["); open != std::string::npos; open = text.find(" [", open + 1)) {
    const std::size_t close = text.find_first_not_of("0123456789+-./, ", open + 2);
    if (close == std::string::npos || text[close] != ']') continue;
    if (close + 1 < text.size() && !gemmi::is_space(text[close + 1])) continue;
    text[open + 1] = '?';
    std::fill(text.begin() + static_cast<std::ptrdiff_t>(open) + 2,
              text.begin() + static_cast<std::ptrdiff_t>(close) + 1, ' ');
  }
}

/// CIF is ASCII, but names and units in real files often are not.
std::string to_ascii(const std::string& text) {
  std::string ascii = boost::replace_all_copy(text, "\u00a0", " ");
  std::replace_if(
      ascii.begin(), ascii.end(), [](unsigned char c) { return c > '~'; }, '~');
  return ascii;
}

class BlockReader {
 public:
  BlockReader(cif::Block& block, const std::string& source) : block_(block), source_(source) {}

  CifStructure read(const std::map<std::string, int>& charges) {
    const gemmi::UnitCell cell = unit_cell();
    CifStructure structure;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) structure.crystal.axes[i][j] = cell.orth.mat[j][i];
    }
    // The symbol in a magnetic CIF may be that of another cell, so only its operations count.
    const std::string magnetic =
        first_of({"_space_group_symop_magn_operation_xyz", "_space_group_symop_magn_ssg_operation_algebraic"});
    structure.is_magnetic = !magnetic.empty();
    structure.symmetry = structure.is_magnetic ? std::vector{magnetic_statement(magnetic)} : statements();
    const std::string transform =
        first_of({"_parent_space_group_child_transform_Pp_abc", "_magnetic_space_group_transform_from_parent_Pp_abc"});
    if (!transform.empty()) structure.child_transform = value(transform);
    structure.crystal.atoms = atoms(charges);
    return structure;
  }

 private:
  [[nodiscard]] std::string place_of(const std::string& tag) const {
    const cif::Item* item = block_.find_values(tag).item();
    return item != nullptr ? fmt::format("{}:{}", source_, item->line_number) : source_;
  }

  [[noreturn]] void fail(const std::string& tag, const std::string& message) const {
    throw InputError(place_of(tag) + ": " + message);
  }

  /// The first of the tags that has a value, or "".
  [[nodiscard]] std::string first_of(std::initializer_list<const char*> tags) const {
    for (const char* tag : tags) {
      if (block_.find_values(tag).length() > 0 && !value(tag).empty() && value(tag) != "?") return tag;
    }
    return "";
  }

  [[nodiscard]] std::string value(const std::string& tag) const {
    return gemmi::trim_str(cif::as_string(block_.find_values(tag)[0]));
  }

  [[nodiscard]] double cell_number(const char* tag, double least, double most) const {
    if (first_of({tag}).empty()) fail(tag, fmt::format("{} is missing; add it", tag));
    const double number = cif::as_number(value(tag));
    if (std::isnan(number) || number < least || number > most) {
      fail(tag, fmt::format("{} is {}; give a number from {} to {}", tag, in_quotes(value(tag)), least, most));
    }
    return number;
  }

  [[nodiscard]] gemmi::UnitCell unit_cell() const {
    const auto length = [&](const char* tag) { return cell_number(tag, 0.5, 10000); };
    const auto angle = [&](const char* tag) { return block_.has_tag(tag) ? cell_number(tag, 1, 179) : 90; };
    gemmi::UnitCell cell{length("_cell_length_a"),   length("_cell_length_b"),  length("_cell_length_c"),
                         angle("_cell_angle_alpha"), angle("_cell_angle_beta"), angle("_cell_angle_gamma")};
    if (std::isnan(cell.volume) || cell.volume < 1e-3 * cell.a * cell.b * cell.c) {
      fail("_cell_angle_alpha", "no cell has these three angles; correct them");
    }
    return cell;
  }

  void check_count(const std::string& tag, std::size_t count) const {
    if (count <= most_operations) return;
    fail(tag, fmt::format("past the limit of {} symmetry operations; use the conventional cell", most_operations));
  }

  [[nodiscard]] std::set<SpaceGroupOperation> listed_operations(const std::string& tag) const {
    std::set<SpaceGroupOperation> operations;
    for (const std::string& raw : block_.find_values(tag)) {
      try {
        operations.insert(parse_operation(cif::as_string(raw)));
      } catch (const InputError& error) {
        fail(tag, fmt::format("cannot read the symmetry operation {} ({}); write it like '-x,y+1/2,z'",
                              in_quotes(cif::as_string(raw)), error.what()));
      }
      check_count(tag, operations.size());
    }
    return operations;
  }

  [[nodiscard]] SymmetryStatement list_statement(const std::string& tag,
                                                 const std::set<SpaceGroupOperation>& list) const {
    const Operations operations(list.begin(), list.end());
    return {place_of(tag),
            fmt::format("the list of {} symmetry operation{}", list.size(), list.size() == 1 ? "" : "s"),
            {{"", tabulated_number(operations), operations}}};
  }

  /// Every operation after every centring. Whether they reverse the moments does not matter for the positions.
  [[nodiscard]] SymmetryStatement magnetic_statement(const std::string& tag) const {
    const std::set<SpaceGroupOperation> operations = listed_operations(tag);
    std::set<SpaceGroupOperation> all = operations;
    const bool in_superspace = tag.find("ssg") != std::string::npos;
    for (const SpaceGroupOperation& centring :
         listed_operations(in_superspace ? "_space_group_symop_magn_ssg_centering_algebraic"
                                         : "_space_group_symop_magn_centering_xyz")) {
      for (const SpaceGroupOperation& operation : operations) all.insert(centring * operation);
      check_count(tag, all.size());
    }
    return list_statement(tag, all);
  }

  [[nodiscard]] std::vector<SymmetryStatement> statements() const {
    std::vector<SymmetryStatement> found;
    const auto add = [&](std::initializer_list<const char*> tags, const char* words, const auto& settings_of) {
      const std::string tag = first_of(tags);
      if (!tag.empty()) found.push_back({place_of(tag), words + in_quotes(value(tag)), settings_of(value(tag))});
    };
    const std::string list = first_of({"_space_group_symop_operation_xyz", "_symmetry_equiv_pos_as_xyz"});
    if (!list.empty()) found.push_back(list_statement(list, listed_operations(list)));
    add({"_space_group_name_Hall", "_symmetry_space_group_name_Hall"}, "the Hall symbol ", settings_of_hall_symbol);
    add({"_space_group_name_H-M_alt", "_symmetry_space_group_name_H-M", "_space_group_name_H-M_full",
         "_space_group_name_H-M_ref"},
        "the symbol ", settings_of_symbol);
    add({"_space_group_IT_number", "_symmetry_Int_Tables_number"}, "the group number ",
        [](const std::string& number) { return settings_of_number(whole_number(number)); });
    if (found.empty()) {
      fail("",
           "the file has neither symmetry operations nor a space-group symbol; add _space_group_name_H-M_alt, "
           "which is 'P 1' if all atoms of the cell are listed");
    }
    return found;
  }

  /// 0 for anything but a small positive one.
  static int whole_number(const std::string& text) {
    const double number = cif::as_number(text);
    return number >= 1 && number < 1e6 && number == std::round(number) ? static_cast<int>(number) : 0;
  }

  [[nodiscard]] std::vector<Atom> atoms(const std::map<std::string, int>& charges) const {
    cif::Table table =
        block_.find("_atom_site_", {"fract_x", "fract_y", "fract_z", "?label", "?type_symbol", "?occupancy",
                                    "?symmetry_multiplicity", "?site_symmetry_multiplicity"});
    if (!table.ok() || (!table.has_column(3) && !table.has_column(4))) {
      fail("_atom_site_fract_x",
           "the atoms need _atom_site_label and _atom_site_fract_x, _y and _z in one loop; add them");
    }
    std::vector<Atom> atoms;
    for (const cif::Table::Row row : table) {
      const std::string label = row.has2(3) || !row.has(4) ? row.str(3) : row.str(4);
      const std::string type = row.has2(4) ? row.str(4) : label;
      const auto number = [&](int column) { return cif::as_number(row.str(column)); };
      Atom atom{
          label, element_in(type), {number(0), number(1), number(2)}, row.has2(5) ? number(5) : 1, charge_in(type)};
      if (!atom.charge && charges.count(type) != 0) atom.charge = charges.at(type);
      atom.multiplicity = row.has2(7) ? whole_number(row.str(7)) : row.has2(6) ? whole_number(row.str(6)) : 0;
      atoms.push_back(std::move(atom));
    }
    return atoms;
  }

  cif::Block& block_;
  const std::string& source_;
};

cif::Block& choose_block(cif::Document& document, const std::string& source, const std::string& name) {
  std::vector<std::string> names;
  cif::Block* chosen = nullptr;
  for (cif::Block& block : document.blocks) {
    unify_tags(block);
    if (!block.has_tag("_atom_site_fract_x")) continue;
    names.push_back(block.name);
    if (name.empty() || block.name == name) chosen = &block;
  }
  if (names.empty())
    throw InputError(source +
                     ": no atoms with fractional coordinates (_atom_site_fract_x); name a CIF of a crystal structure");
  if (name.empty() && names.size() > 1) {
    throw InputError(fmt::format("{}: it holds several structures; set 'block' to one of {}", source, listed(names)));
  }
  if (chosen == nullptr)
    throw InputError(fmt::format("{}: there is no block {}; {}", source, in_quotes(name), suggestion(name, names)));
  return *chosen;
}

}  // namespace

CifStructure parse_cif(const std::string& text, const std::string& source, const std::string& block) {
  // gemmi keeps every value as a string of its own, so their number is what bounds memory.
  std::size_t words = 0;
  for (std::size_t i = 1; i < text.size(); ++i)
    words += gemmi::is_space(text[i]) && !gemmi::is_space(text[i - 1]) ? 1 : 0;
  if (words > limits::cif_words) {
    throw InputError(
        fmt::format("{}: past the limit of {} words; remove the list of reflections", source, limits::cif_words));
  }
  try {
    std::string ascii = to_ascii(text);
    blank_lists(ascii);
    cif::Document document;
    document.source = source;
    cif::parse_input(document, tao::pegtl::memory_input<>(ascii, source));
    cif::Block chosen = std::move(choose_block(document, source, block));
    const std::map<std::string, int> charges = oxidation_states(chosen);
    keep_structure(chosen);
    document.blocks = {std::move(chosen)};
    cif::check_for_missing_values(document);
    cif::check_for_duplicates(document);
    return BlockReader(document.blocks.front(), source).read(charges);
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    const std::string reason = std::string(error.what()).substr(0, source.size() + 200);
    throw InputError(fmt::format("{}; this is not valid CIF, so correct it or export it again",
                                 gemmi::starts_with(reason, source) ? reason : source + ": " + reason));
  }
}

}  // namespace lcse
