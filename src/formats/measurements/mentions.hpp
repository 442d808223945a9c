// Temperatures and fields in a plainly spelled text, and the words around them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/text/physical_unit.hpp"

namespace lcse::measurements {

enum class Named : std::uint8_t { nothing, temperature, field };

/// A temperature or a field in a text.
struct Mention {
  /// Whether it is that of the measurement: "T = 2 K" is, "T_N = 2 K" is not, and "critical field = 2 T" may be.
  enum class Standing : std::uint8_t { stated, doubtful, aside };

  std::size_t begin = 0;  ///< of the words that lead up to the number, if they belong to it
  std::size_t end = 0;
  Named what = Named::nothing;
  double value = 0;  ///< NaN if the number is unclear
  std::string unit;
  Standing standing = Standing::aside;
  bool by_name = false;
};

/// What the last word of a text is the name of. In "C_H" and "H_dc" the part on the other side does not count.
Named named_by(std::string_view before);

/// The mention whose number starts at `place`, if any does. It moves `place` past what it has read, by one at least.
/// In prose, a number counts as stated only after its name, "at", or words that are harmless.
std::optional<Mention> take_mention(std::string_view text, std::size_t& place, bool in_prose, DecimalMark mark);

/// Whether what is left of a name has a bare number or a word like "tesla", and so may hold a condition.
bool hints_at_condition(std::string_view plain);

/// Whether all its words are those of a lab book that change no condition, as in "run 2, cooling".
bool is_harmless(std::string_view plain);

}  // namespace lcse::measurements
