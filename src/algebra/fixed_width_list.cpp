#include "algebra/fixed_width_list.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace lcse {

void FixedWidthList::refuse() { throw Error("a stored list of integers is malformed"); }

FixedWidthList::FixedWidthList(std::string_view bytes) {
  if (bytes.size() < sizeof(std::uint16_t)) refuse();
  width_ = read<std::uint16_t>(bytes.data());
  if (width_ == 0 || width_ % 4 != 0) refuse();
  bytes_ = bytes.substr(sizeof(std::uint16_t));
}

std::string FixedWidthList::encode(std::span<const Integer* const> values) {
  std::size_t bits = 0;
  for (const Integer* value : values) bits = std::max(bits, value->bits());
  const std::size_t width = 4 * (bits / 32 + 1);
  if (width >> 16 != 0) throw Error("a weight is too large to store; lower the order");
  std::string bytes(sizeof(std::uint16_t) + width * values.size(), '\0');
  std::memcpy(bytes.data(), &width, sizeof(std::uint16_t));
  char* at = bytes.data() + sizeof(std::uint16_t);
  for (const Integer* value : values) {
    value->write_twos_complement({at, width});
    at += width;
  }
  return bytes;
}

Integer FixedWidthList::read_wide(const char* at) const { return Integer::from_twos_complement({at, width_}); }

}  // namespace lcse
