// What the heading of a column says about it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/measurements/units.hpp"

namespace lcse::measurements {

enum class Role : std::uint8_t { other, temperature, field, data, error };

struct Heading {
  std::string text;  ///< as written
  std::string name;  ///< plainly spelled, without the unit
  std::string unit;  ///< plainly spelled; it may be one that we do not know
  Role role = Role::other;
  std::optional<Quantity> quantity;  ///< of data or of an error, if the name gives it
};

Heading parse_heading(std::string_view text);

}  // namespace lcse::measurements
