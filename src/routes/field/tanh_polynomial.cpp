#include "routes/field/tanh_polynomial.hpp"

#include "support/invariant.hpp"

namespace lcse::field {
namespace {

void make_room(TanhPolynomial& sum, std::size_t size, bool odd) {
  ensure(sum.is_zero() || sum.odd == odd, "a weight in a field is even or odd in the field");
  sum.odd = odd;
  if (sum.coefficients.size() < size) sum.coefficients.resize(size);
}

}  // namespace

TanhPolynomial TanhPolynomial::monomial(int power) {
  TanhPolynomial result;
  make_room(result, power / 2 + 1, power % 2 != 0);
  result.coefficients.back() = 1;
  return result;
}

void TanhPolynomial::add(const TanhPolynomial& other, const Integer& factor) {
  if (other.is_zero()) return;
  make_room(*this, other.coefficients.size(), other.odd);
  for (std::size_t i = 0; i < other.coefficients.size(); ++i)
    coefficients[i].add_product(other.coefficients[i], factor);
}

void TanhPolynomial::add_product(const TanhPolynomial& a, const TanhPolynomial& b) {
  if (a.is_zero() || b.is_zero()) return;
  const std::size_t carry = a.odd && b.odd ? 1 : 0;
  make_room(*this, a.coefficients.size() + b.coefficients.size() - 1 + carry, a.odd != b.odd);
  for (std::size_t i = 0; i < a.coefficients.size(); ++i) {
    if (a.coefficients[i].is_zero()) continue;
    Integer* sum = &coefficients[i + carry];
    for (const Integer& other : b.coefficients) (sum++)->add_product(a.coefficients[i], other);
  }
}

TanhPolynomial operator*(const TanhPolynomial& a, const TanhPolynomial& b) {
  TanhPolynomial product;
  product.add_product(a, b);
  return product;
}

void TanhPolynomial::multiply_by_sech_squared() {
  if (is_zero()) return;
  coefficients.emplace_back();
  for (std::size_t i = coefficients.size() - 1; i > 0; --i) coefficients[i].add_product(coefficients[i - 1], -1);
}

void TanhPolynomial::append_to(std::string& bytes) const {
  std::size_t size = coefficients.size();
  while (size > 0 && coefficients[size - 1].is_zero()) --size;
  bytes += static_cast<char>(2 * (size % 128) + (odd ? 1 : 0));
  bytes += static_cast<char>(size / 128);
  for (std::size_t i = 0; i < size; ++i) coefficients[i].append_to(bytes);
}

TanhPolynomial TanhPolynomial::take_from(std::string_view& bytes) {
  ensure(bytes.size() >= 2, "a stored polynomial has its length");
  const unsigned header = static_cast<std::uint8_t>(bytes[0]) + 256 * static_cast<std::uint8_t>(bytes[1]);
  bytes.remove_prefix(2);
  TanhPolynomial result{.odd = header % 2 != 0};
  for (unsigned i = 0; i < header / 2; ++i) result.coefficients.push_back(Integer::take_from(bytes));
  return result;
}

}  // namespace lcse::field
