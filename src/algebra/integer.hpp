// An integer of any size that is quick while it is small: 128 bits in place, and GMP once a result needs more.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace lcse {

__extension__ using Int128 = __int128;
__extension__ using UInt128 = unsigned __int128;

class Integer {
 public:
  Integer() = default;
  Integer(Int128 value) : small_(value) {}
  explicit Integer(const mpz_class& value);
  Integer(const Integer& other) : small_(other.small_) {
    if (other.big_) big_ = std::make_unique<mpz_class>(*other.big_);
  }
  Integer(Integer&&) noexcept = default;
  Integer& operator=(const Integer& other) { return *this = Integer(other); }
  Integer& operator=(Integer&&) noexcept = default;
  ~Integer() = default;

  [[nodiscard]] bool is_zero() const { return big_ ? sgn(*big_) == 0 : small_ == 0; }
  [[nodiscard]] mpz_class to_mpz() const;

  /// *this += a * b
  void add_product(const Integer& a, const Integer& b) {
    Int128 sum = 0;
    if (!big_ && a.fits_word() && b.fits_word() && !__builtin_add_overflow(small_, Int128{a.word()} * b.word(), &sum))
        [[likely]] {
      small_ = sum;
    } else {
      add_wide_product(a, b);
    }
  }
  Integer& operator+=(const Integer& other) {
    add_product(other, 1);
    return *this;
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    Integer product;
    product.add_product(a, b);
    return product;
  }
  friend bool operator==(const Integer& a, const Integer& b) {
    return a.big_ || b.big_ ? a.to_mpz() == b.to_mpz() : a.small_ == b.small_;
  }
  friend Integer gcd(const Integer& a, const Integer& b);
  /// The quotient. Throws Error if there is a remainder, which would mean that a common denominator is wrong.
  [[nodiscard]] Integer divided_exactly(const Integer& divisor) const;

  /// Appends the stored form: LEB128 of (2 * number of bytes + sign), then the magnitude, lowest byte first.
  void append_to(std::string& bytes) const;
  /// Reads one stored integer from the front of `bytes`.
  static Integer take_from(std::string_view& bytes);

  /// The number of bits of the magnitude.
  [[nodiscard]] std::size_t bits() const;
  /// Fills `bytes`, which must have more bits than that, lowest byte first.
  void write_twos_complement(std::span<char> bytes) const;
  static Integer from_twos_complement(std::string_view bytes);

 private:
  [[nodiscard]] std::int64_t word() const { return static_cast<std::int64_t>(small_); }
  [[nodiscard]] bool fits_word() const { return !big_ && small_ == word(); }
  void add_wide_product(const Integer& a, const Integer& b);

  class View;

  Int128 small_ = 0;
  std::unique_ptr<mpz_class> big_;  // the value, if set
};

}  // namespace lcse
