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

}  // namespace lcse::measurements
