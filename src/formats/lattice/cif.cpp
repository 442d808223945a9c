// The only file that includes gemmi, which is slow to compile. It is C++17: see meson.build.
#include "formats/lattice/cif.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <gemmi/cif.hpp>
#include <gemmi/elem.hpp>
#include <gemmi/numb.hpp>
#include <gemmi/symmetry.hpp>
#include <gemmi/unitcell.hpp>

#include "formats/text/input.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

namespace cif = gemmi::cif;

constexpr std::size_t most_operations = 1536;

/// Keeps the items on the cell, symmetry and atoms, so that slips in the rest, which are common, do not matter.
/// The two spellings of a tag become one: _cell.length_a is _cell_length_a.
void keep_structure(cif::Block& block) {
  const auto is_needed = [](std::string& tag) {
    std::replace(tag.begin(), tag.end(), '.', '_');
    const auto starts = {"_cell_length", "_cell_angle", "_symmetry_", "_space_group_", "_atom_site_fract"};
    return std::any_of(starts.begin(), starts.end(),
                       [&](const char* start) { return gemmi::istarts_with(tag, start); });
  };
  for (cif::Item& item : block.items) {
    const bool pair = item.type == cif::ItemType::Pair && is_needed(item.pair[0]);
    const bool loop =
        item.type == cif::ItemType::Loop && std::count_if(item.loop.tags.begin(), item.loop.tags.end(), is_needed) > 0;
    if (!pair && !loop) item.erase();
  }
}

/// CIF is ASCII, but names and units in real files often are not.
std::string to_ascii(const std::string& text) {
  std::string ascii = boost::replace_all_copy(text, "\u00a0", " ");
  std::replace_if(
      ascii.begin(), ascii.end(), [](unsigned char c) { return c > '~'; }, '~');
  return ascii;
}

/// Rewrites "x+0.5" as "x+12/24", since gemmi reads only fractions. Throws for numbers that no operation has.
std::string with_fractions(const std::string& triplet) {
  std::string result;
  for (std::size_t i = 0; i < triplet.size();) {
    const std::string number = triplet.substr(i, triplet.find_first_not_of("0123456789.", i) - i);
    const double parts = cif::as_number(number) * gemmi::Op::DEN;
    if (number.empty()) {
      result += triplet[i];
    } else if (std::abs(parts - std::round(parts)) < 0.1 && parts < 1000) {
      result += number.find('.') == std::string::npos ? number : fmt::format("{:.0f}/{}", parts, gemmi::Op::DEN);
    } else {
      throw std::runtime_error("a shift must be a multiple of 1/24");
    }
    i += std::max<std::size_t>(number.size(), 1);
  }
  return result;
}

SpaceGroupOperation convert(gemmi::Op op) {
  static_assert(gemmi::Op::DEN == SpaceGroupOperation::denominator);
  SpaceGroupOperation operation{{}, op.wrap().tran};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      if (op.rot[i][j] % gemmi::Op::DEN != 0) throw std::runtime_error("it does not map the lattice onto itself");
      operation.rotation[i][j] = op.rot[i][j] / gemmi::Op::DEN;
    }
  }
  return operation;
}

/// The element of a type symbol or label such as Cu2+, CU1 or O1W; "" if it starts with none.
std::string element_of(const std::string& symbol) {
  for (const std::size_t length : {2, 1}) {
    const std::string start = symbol.substr(0, length);
    const gemmi::Element element(start);
    if (element != gemmi::El::X && gemmi::iequal(start, gemmi::to_lower(element.name()))) return element.name();
  }
  return "";
}

class BlockReader {
 public:
  BlockReader(cif::Block& block, const std::string& source) : block_(block), source_(source) {}

  Crystal read() {
    const gemmi::UnitCell cell = unit_cell();
    Crystal crystal{{}, operations(cell), atoms()};
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) crystal.axes[i][j] = cell.orth.mat[j][i];
    }
    return crystal;
  }

 private:
  [[noreturn]] void fail(const std::string& tag, const std::string& message) const {
    const cif::Item* item = block_.find_values(tag).item();
    throw InputError(
        fmt::format("{}{}: {}", source_, item != nullptr ? fmt::format(":{}", item->line_number) : "", message));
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

  [[nodiscard]] std::vector<SpaceGroupOperation> listed_operations(const std::string& tag) const {
    std::vector<SpaceGroupOperation> operations;
    for (const std::string& raw : block_.find_values(tag)) {
      if (operations.size() == most_operations) {
        fail(tag, fmt::format("past the limit of {} symmetry operations; use the conventional cell", most_operations));
      }
      try {
        if (raw.size() > limits::name_bytes) throw std::runtime_error("it is too long");
        operations.push_back(convert(gemmi::parse_triplet(with_fractions(cif::as_string(raw)))));
      } catch (const std::runtime_error& error) {
        fail(tag, fmt::format("cannot read the symmetry operation {} ({}); write it like '-x,y+1/2,z'",
                              in_quotes(cif::as_string(raw)), error.what()));
      }
    }
    return operations;
  }

  [[nodiscard]] gemmi::GroupOps named_group(const gemmi::UnitCell& cell) const {
    if (const std::string tag = first_of({"_space_group_name_Hall", "_symmetry_space_group_name_Hall"}); !tag.empty()) {
      try {
        return gemmi::symops_from_hall(value(tag).substr(0, limits::name_bytes).c_str());
      } catch (const std::exception&) {
        fail(tag, fmt::format("cannot read the Hall symbol {}; correct it, or list the symmetry operations",
                              in_quotes(value(tag))));
      }
    }
    const std::string tag = first_of({"_space_group_name_H-M_alt", "_symmetry_space_group_name_H-M"});
    if (tag.empty()) {
      fail(tag,
           "the file has neither symmetry operations nor a space-group symbol; add _space_group_name_H-M_alt, "
           "which is 'P 1' if all atoms of the cell are listed");
    }
    const std::string name = value(tag);
    const gemmi::SpaceGroup* group = gemmi::find_spacegroup_by_name(name, cell.alpha, cell.gamma);
    if (group == nullptr)
      fail(tag, fmt::format("unknown space group {}; correct it, or list the symmetry operations", in_quotes(name)));
    if (group->ext == '1' && name.find(':') == std::string::npos) {
      fail(tag, fmt::format(
                    "{0} has two choices of origin; write '{0}:1', or '{0}:2' if the origin is a centre of inversion",
                    group->hm));
    }
    return group->operations();
  }

  [[nodiscard]] std::vector<SpaceGroupOperation> operations(const gemmi::UnitCell& cell) const {
    const std::string tag = first_of({"_space_group_symop_operation_xyz", "_symmetry_equiv_pos_as_xyz"});
    if (!tag.empty()) return listed_operations(tag);
    const gemmi::GroupOps group = named_group(cell);
    std::vector<SpaceGroupOperation> operations;
    for (const gemmi::Op& op : group) operations.push_back(convert(op));
    return operations;
  }

  [[nodiscard]] std::vector<Atom> atoms() const {
    cif::Table table =
        block_.find("_atom_site_", {"fract_x", "fract_y", "fract_z", "?label", "?type_symbol", "?occupancy"});
    if (!table.ok() || (!table.has_column(3) && !table.has_column(4))) {
      fail("_atom_site_fract_x",
           "the atoms need _atom_site_label and _atom_site_fract_x, _y and _z in one loop; add them");
    }
    std::vector<Atom> atoms;
    for (const cif::Table::Row row : table) {
      const std::string label = row.has2(3) || !row.has(4) ? row.str(3) : row.str(4);
      const auto number = [&](int column) { return cif::as_number(row.str(column)); };
      atoms.push_back({label,
                       element_of(row.has2(4) ? row.str(4) : label),
                       {number(0), number(1), number(2)},
                       row.has2(5) ? number(5) : 1});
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
    keep_structure(block);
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

Crystal parse_cif(const std::string& text, const std::string& source, const std::string& block) {
  // gemmi keeps every value as a string of its own, so their number is what bounds memory.
  std::size_t words = 0;
  for (std::size_t i = 1; i < text.size(); ++i)
    words += gemmi::is_space(text[i]) && !gemmi::is_space(text[i - 1]) ? 1 : 0;
  if (words > limits::cif_words) {
    throw InputError(
        fmt::format("{}: past the limit of {} words; remove the list of reflections", source, limits::cif_words));
  }
  try {
    const std::string ascii = to_ascii(text);
    cif::Document document;
    document.source = source;
    cif::parse_input(document, tao::pegtl::memory_input<>(ascii, source));
    cif::Block chosen = std::move(choose_block(document, source, block));
    document.blocks = {std::move(chosen)};
    cif::check_for_missing_values(document);
    cif::check_for_duplicates(document);
    return BlockReader(document.blocks.front(), source).read();
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    const std::string reason = std::string(error.what()).substr(0, source.size() + 200);
    throw InputError(fmt::format("{}; this is not valid CIF, so correct it or export it again",
                                 gemmi::starts_with(reason, source) ? reason : source + ": " + reason));
  }
}

}  // namespace lcse
