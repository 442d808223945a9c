// Whole numbers in as few bytes as they need (LEB128): seven bits a byte, lowest first, with the top bit set on all
// but the last. So 5 is the byte 05, and 300 is AC 02.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace lcse {

inline constexpr std::size_t longest_varint = 10;

/// Writes through a pointer or an inserter, and returns it moved on.
template <class Output>
Output write_varint(Output output, std::uint64_t number) {
  for (; number >= 128; number >>= 7) *output++ = static_cast<char>(number | 128);
  *output++ = static_cast<char>(number);
  return output;
}

/// Reads the number at the start of `bytes` and moves past it. Nothing if it has no end.
inline std::optional<std::uint64_t> take_varint(std::string_view& bytes) {
  std::uint64_t number = 0;
  for (int shift = 0; !bytes.empty() && shift < 63; shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= static_cast<std::uint64_t>(byte & 127) << shift;
    if (byte < 128) return number;
  }
  return std::nullopt;
}

}  // namespace lcse
