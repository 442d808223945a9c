// Small sets held as the bits of a word.
#pragma once

#include <bit>
#include <cstdint>

namespace lcse {

constexpr std::uint32_t bit(int index) { return std::uint32_t{1} << index; }
/// The set {0, ..., count - 1}, for count < 32.
constexpr std::uint32_t below(int count) { return bit(count) - 1; }
constexpr bool has(std::uint32_t set, int index) { return (set >> index & 1) != 0; }

/// std::popcount is a library call on the baseline x86-64 that the default build targets.
constexpr int count_of(std::uint32_t set) {
  set -= set >> 1 & 0x55555555;
  set = (set & 0x33333333) + (set >> 2 & 0x33333333);
  return static_cast<int>(((set + (set >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24);
}

/// `for (const int member : Members(set))` visits the members in rising order.
template <class Word>
class Members {
 public:
  explicit constexpr Members(Word set) : set_(set) {}
  [[nodiscard]] constexpr Members begin() const { return *this; }
  [[nodiscard]] constexpr Members end() const { return Members(0); }
  constexpr int operator*() const { return std::countr_zero(set_); }
  constexpr void operator++() { set_ &= set_ - 1; }
  constexpr bool operator==(const Members&) const = default;

 private:
  Word set_;
};

}  // namespace lcse
