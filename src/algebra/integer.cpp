#include "algebra/integer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <iterator>

#include "support/error.hpp"
#include "support/varint.hpp"

namespace lcse {

static_assert(GMP_NUMB_BITS == 64 && std::endian::native == std::endian::little);

/// An Integer as a read-only GMP operand, without allocation.
class Integer::View {
 public:
  explicit View(const Integer& value) {
    if (value.big_) {
      pointer_ = value.big_->get_mpz_t();
      return;
    }
    const bool negative = value.small_ < 0;
    const UInt128 magnitude = negative ? -static_cast<UInt128>(value.small_) : static_cast<UInt128>(value.small_);
    limbs_ = {static_cast<mp_limb_t>(magnitude), static_cast<mp_limb_t>(magnitude >> 64)};
    pointer_ = mpz_roinit_n(&local_, limbs_.data(), negative ? -2 : 2);
  }
  View(const View&) = delete;
  View& operator=(const View&) = delete;
  [[nodiscard]] mpz_srcptr get() const { return pointer_; }

 private:
  std::array<mp_limb_t, 2> limbs_{};
  __mpz_struct local_{};
  mpz_srcptr pointer_;
};

Integer::Integer(const mpz_class& value) {
  if (mpz_sizeinbase(value.get_mpz_t(), 2) > 127) {
    big_ = std::make_unique<mpz_class>(value);
    return;
  }
  small_ = static_cast<Int128>(UInt128{mpz_getlimbn(value.get_mpz_t(), 1)} << 64 | mpz_getlimbn(value.get_mpz_t(), 0));
  if (sgn(value) < 0) small_ = -small_;
}

mpz_class Integer::to_mpz() const { return mpz_class(View(*this).get()); }

void Integer::add_wide_product(const Integer& a, const Integer& b) {
  if (!big_ && !a.big_ && !b.big_) {
    // Factors of 126 bits between them cannot overflow the product.
    const auto width = [](Int128 value) {
      const auto bits = static_cast<UInt128>(value < 0 ? ~value : value);
      const auto high = static_cast<std::uint64_t>(bits >> 64);
      return high != 0 ? 64 + std::bit_width(high) : std::bit_width(static_cast<std::uint64_t>(bits));
    };
    Int128 sum = 0;
    if (width(a.small_) + width(b.small_) <= 126 && !__builtin_add_overflow(small_, a.small_ * b.small_, &sum)) {
      small_ = sum;
      return;
    }
  }
  if (a.is_zero() || b.is_zero()) return;
  if (!big_ && small_ == 0) {
    auto product = std::make_unique<mpz_class>();
    mpz_mul(product->get_mpz_t(), View(a).get(), View(b).get());
    big_ = std::move(product);
    return;
  }
  if (!big_) big_ = std::make_unique<mpz_class>(View(*this).get());
  mpz_addmul(big_->get_mpz_t(), View(a).get(), View(b).get());
}

Integer gcd(const Integer& a, const Integer& b) {
  thread_local mpz_class divisor;
  mpz_gcd(divisor.get_mpz_t(), Integer::View(a).get(), Integer::View(b).get());
  return Integer(divisor);
}

Integer Integer::divided_exactly(const Integer& divisor) const {
  if (!big_ && !divisor.big_ && divisor.small_ > 0 && small_ % divisor.small_ == 0) return small_ / divisor.small_;
  thread_local mpz_class quotient;
  thread_local mpz_class remainder;
  mpz_tdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), View(*this).get(), View(divisor).get());
  if (remainder != 0) throw Error("internal error: a division that must be exact left a remainder");
  return Integer(quotient);
}

void Integer::append_to(std::string& bytes) const {
  const View view(*this);
  const std::size_t length = is_zero() ? 0 : (mpz_sizeinbase(view.get(), 2) + 7) / 8;
  write_varint(std::back_inserter(bytes), 2 * length + (mpz_sgn(view.get()) < 0 ? 1 : 0));
  bytes.append(reinterpret_cast<const char*>(mpz_limbs_read(view.get())), length);
}

Integer Integer::take_from(std::string_view& bytes) {
  const std::uint64_t header = take_varint(bytes).value_or(UINT64_MAX);
  const std::size_t length = header / 2;
  if (length > bytes.size()) throw Error("a stored integer is malformed");
  const bool negative = header % 2 != 0;
  Integer value;
  if (length < sizeof(Int128)) {
    for (std::size_t i = length; i-- > 0;) value.small_ = value.small_ << 8 | static_cast<unsigned char>(bytes[i]);
    if (negative) value.small_ = -value.small_;
  } else {
    value.big_ = std::make_unique<mpz_class>();
    const auto limbs = static_cast<mp_size_t>((length + 7) / 8);
    mp_limb_t* data = mpz_limbs_write(value.big_->get_mpz_t(), limbs);
    data[limbs - 1] = 0;
    std::memcpy(data, bytes.data(), length);
    mpz_limbs_finish(value.big_->get_mpz_t(), negative ? -limbs : limbs);
  }
  bytes.remove_prefix(length);
  return value;
}

std::size_t Integer::bits() const { return is_zero() ? 0 : mpz_sizeinbase(View(*this).get(), 2); }

void Integer::write_twos_complement(std::span<char> bytes) const {
  if (!big_ && bytes.size() <= sizeof small_) {
    std::memcpy(bytes.data(), &small_, bytes.size());
    return;
  }
  thread_local mpz_class wrapped;
  mpz_fdiv_r_2exp(wrapped.get_mpz_t(), View(*this).get(), 8 * bytes.size());
  std::ranges::fill(bytes, '\0');
  std::memcpy(bytes.data(), mpz_limbs_read(wrapped.get_mpz_t()),
              std::min(bytes.size(), 8 * mpz_size(wrapped.get_mpz_t())));
}

Integer Integer::from_twos_complement(std::string_view bytes) {
  const bool negative = (bytes.back() & 128) != 0;
  // The words that only repeat the sign are left out, so that small values stay in place.
  const char filler = negative ? '\xff' : '\0';
  const std::size_t length = bytes.find_last_not_of(filler) + 1;
  Integer value = negative ? -1 : 0;
  if (length < sizeof(Int128)) {
    std::memcpy(&value.small_, bytes.data(), length);
    return value;
  }
  value.big_ = std::make_unique<mpz_class>();
  const auto limbs = static_cast<mp_size_t>(length / 8 + 1);
  mp_limb_t* data = mpz_limbs_write(value.big_->get_mpz_t(), limbs);
  data[limbs - 1] = negative ? ~mp_limb_t{0} : 0;
  std::memcpy(data, bytes.data(), length);
  if (negative) mpn_neg(data, data, limbs);
  mpz_limbs_finish(value.big_->get_mpz_t(), negative ? -limbs : limbs);
  return value;
}

}  // namespace lcse
