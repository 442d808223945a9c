// The direction of the field in a crystal, as files and users name it.
#pragma once

#include <optional>
#include <string_view>

#include "formats/measurements/measurement.hpp"

namespace lcse::measurements {

/// "c", "z", "ab", "perp c", "1,1,0", "[110]" or "powder".
std::optional<FieldDirection> parse_direction(std::string_view text);

/// The direction that a heading or a comment names: "H || c", "B // [110]", "H ⊥ c", "chi_ab".
std::optional<FieldDirection> direction_in(std::string_view text);

/// The Cartesian vectors a, b and c of a crystal.
using CellAxes = std::array<std::array<double, 3>, 3>;

/// Whether it refers to a crystal's axes, as "b", "perp c" and "[110]" do, and "y" and "1,1,0" do not.
bool is_crystallographic(const FieldDirection& direction);

/// Such a direction in Cartesian axes.
FieldDirection in_cell(const FieldDirection& direction, const CellAxes& cell);

}  // namespace lcse::measurements
