#include "formats/measurements/direction.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "formats/measurements/cells.hpp"
#include "formats/measurements/spelling.hpp"

namespace lcse::measurements {
namespace {

using Axis = std::array<double, 3>;

/// "c" or "ab", with x, y and z for the same axes.
std::optional<FieldDirection> lettered_direction(std::string_view letters) {
  if (letters.empty() || letters.size() > 2) return std::nullopt;
  FieldDirection direction{std::string(letters), {}};
  for (const char letter : letters) {
    const std::size_t place = std::string_view("abcxyz").find(letter);
    if (place == std::string_view::npos) return std::nullopt;
    direction.axes.emplace_back().at(place % 3) = 1;
  }
  if (letters.size() == 2 && direction.axes[0] == direction.axes[1]) direction.axes.pop_back();  // chi_zz
  return direction;
}

/// "1,1,0", "[1 1 0]" or "[1-10]".
std::optional<FieldDirection> numbered_direction(std::string_view text) {
  if (text.starts_with('[') || text.starts_with('(')) text = text.substr(1, text.find_first_of("])") - 1);
  Cells cells;
  split_cells(text, text.find(',') == std::string_view::npos ? blanks : ',', cells);
  if (cells.size() == 1) {
    cells.clear();
    for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(cells.back().size())) {
      cells.push_back(rest.substr(0, rest.starts_with('-') ? 2 : 1));
    }
  }
  if (cells.size() != 3) return std::nullopt;
  Axis axis{};
  for (std::size_t i = 0; i < 3; ++i) axis.at(i) = parse_number(cells[i]).value_or(std::nan(""));
  const double length = std::sqrt(axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]);
  if (!std::isnormal(length)) return std::nullopt;
  for (double& component : axis) component /= length;
  return FieldDirection{"[" + std::string(text) + "]", {axis}};
}

/// The plane normal to an axis, or the axis normal to a plane.
std::optional<FieldDirection> normal_to(const std::optional<FieldDirection>& given) {
  if (!given || given->axes.size() > 2) return std::nullopt;
  const auto unit_cross = [](const Axis& a, const Axis& b) {
    const Axis c{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    const double length = std::hypot(c[0], c[1], c[2]);
    return Axis{c[0] / length, c[1] / length, c[2] / length};
  };
  const std::string name = "perp " + given->name;
  const Axis& axis = given->axes.front();
  if (given->axes.size() == 2) return FieldDirection{name, {unit_cross(axis, given->axes.back())}};
  const Axis first = unit_cross(axis, std::abs(axis[2]) < 0.9 ? Axis{0, 0, 1} : Axis{0, 1, 0});
  return FieldDirection{name, {first, unit_cross(axis, first)}};
}

/// The direction at the start of a text such as "c, 1000 Oe", "the b axis" or "[110] (emu/mol)".
std::optional<FieldDirection> leading_direction(std::string_view text) {
  for (const std::string_view filler : {"_", "to ", "the "}) {
    text = trimmed(text);
    if (text.starts_with(filler)) text.remove_prefix(filler.size());
  }
  if (text.starts_with('[') || text.starts_with('(')) return numbered_direction(text);
  const auto end = std::ranges::find_if(text, [](unsigned char c) { return std::isalnum(c) == 0 && c != '*'; });
  const std::string_view word(text.begin(), end);
  return word.size() == 3 ? numbered_direction(word) : lettered_direction(word);
}

}  // namespace

bool is_crystallographic(const FieldDirection& direction) {
  std::string_view name = direction.name;
  if (name.starts_with("perp ")) name.remove_prefix(5);
  if (name.starts_with('[')) return name.find_first_of(",.") == std::string_view::npos;
  return name.find_first_not_of("abc") == std::string_view::npos;
}

FieldDirection in_cell(const FieldDirection& direction, const CellAxes& cell) {
  // What is normal to an axis in the indices is not so in an oblique cell, so the axis itself is placed.
  const bool is_normal = direction.name.starts_with("perp ");
  FieldDirection placed = is_normal ? normal_to(direction).value_or(direction) : direction;
  for (Axis& axis : placed.axes) {
    const Axis indices = axis;
    for (std::size_t i = 0; i < 3; ++i) {
      axis.at(i) = indices[0] * cell[0].at(i) + indices[1] * cell[1].at(i) + indices[2] * cell[2].at(i);
    }
    const double length = std::hypot(axis[0], axis[1], axis[2]);
    for (double& component : axis) component /= length;
  }
  // The mean over a plane needs two axes at right angles.
  if (placed.axes.size() == 2) placed = normal_to(normal_to(placed)).value_or(placed);
  if (is_normal) placed = normal_to(placed).value_or(placed);
  return {direction.name, placed.axes};
}

std::optional<FieldDirection> parse_direction(std::string_view text) {
  const std::string plain = plain_spelling(text);
  if (plain == "powder") return FieldDirection{plain, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  if (std::optional<FieldDirection> direction = lettered_direction(plain)) return direction;
  if (std::optional<FieldDirection> direction = numbered_direction(plain)) return direction;
  return direction_in(plain);
}

std::optional<FieldDirection> direction_in(std::string_view text) {
  const std::string plain = plain_spelling(text);
  const auto after = [&](std::string_view mark) {
    const std::size_t place = plain.find(mark);
    if (place == std::string::npos) return std::optional<FieldDirection>();
    return leading_direction(std::string_view(plain).substr(place + mark.size()));
  };
  for (const std::string_view mark : {"⊥", "⟂", "perpendicular", "perp"}) {
    if (std::optional<FieldDirection> direction = normal_to(after(mark))) return direction;
  }
  for (const std::string_view mark : {"||", "∥", "‖", "//", "parallel", "along ", "_par_"}) {
    if (std::optional<FieldDirection> direction = after(mark)) return direction;
  }
  for (const std::string_view mark : {"chi_", "chit_", "1/chi_", "m_", "m/h_"}) {
    std::optional<FieldDirection> direction = plain.starts_with(mark) ? after(mark) : std::nullopt;
    // After a symbol, "ac" is an alternating field, and digits are a temperature or the number of a run.
    if (direction && direction->name != "ac" && !direction->name.starts_with('[')) return direction;
  }
  return std::nullopt;
}

}  // namespace lcse::measurements
