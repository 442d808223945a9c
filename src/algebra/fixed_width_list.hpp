// A stored list of integers that can be read at any index without decoding the others.
#pragma once

#include <cstring>
#include <span>

#include "algebra/integer.hpp"

namespace lcse {

/// Two bytes give the width of every integer in bytes, a multiple of 4. The integers follow, in two's complement.
/// All is little-endian.
class FixedWidthList {
 public:
  FixedWidthList() = default;
  explicit FixedWidthList(std::string_view bytes);

  static std::string encode(std::span<const Integer* const> values);

  /// Throws Error past the end.
  Integer operator[](std::size_t index) const {
    if ((index + 1) * width_ > bytes_.size()) refuse();
    const char* at = bytes_.data() + index * width_;
    if (width_ == 4) return read<std::int32_t>(at);
    if (width_ == 8) return read<std::int64_t>(at);
    return read_wide(at);
  }

 private:
  template <class Word>
  static Word read(const char* at) {
    Word word;
    std::memcpy(&word, at, sizeof word);
    return word;
  }
  [[nodiscard]] Integer read_wide(const char* at) const;
  [[noreturn]] static void refuse();

  std::string_view bytes_;
  std::size_t width_ = 4;
};

}  // namespace lcse
