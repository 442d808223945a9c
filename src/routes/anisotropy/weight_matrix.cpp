#include "routes/anisotropy/weight_matrix.hpp"

#include <algorithm>
#include <utility>

#include "support/error.hpp"

namespace lcse {

std::uint32_t BondMonomials::new_product(std::uint32_t a, std::uint32_t b) {
  const std::uint32_t product = numbers_.product(a, b);
  if ((a | b) < most_cached) products_[a * most_cached + b] = product;
  return product;
}

Term BondMonomials::term(std::uint32_t monomial) const {
  Term term = numbers_[monomial / 2];
  term.powers[1 + couplings_] = monomial % 2;
  return term;
}

void BondMonomials::append_to(std::string& bytes, std::uint32_t monomial) const {
  const Term powers = term(monomial);
  bytes.append(&powers.powers[1], &powers.powers[2 + couplings_]);
}

std::uint32_t BondMonomials::take_from(std::string_view& bytes) {
  if (std::ssize(bytes) <= couplings_) throw Error("a stored monomial is malformed");
  std::uint32_t number = 0;
  for (int coupling = 0; coupling < couplings_; ++coupling) {
    for (char power = 0; power < bytes[coupling]; ++power) number = numbers_.times(number, coupling);
  }
  const std::uint32_t monomial = 2 * number + (bytes[couplings_] != 0 ? 1 : 0);
  bytes.remove_prefix(couplings_ + 1);
  return monomial;
}

[[gnu::flatten]] Integer& MatrixSum::insert(std::uint64_t key, std::size_t index) {
  slots_[index] = {key, static_cast<std::uint32_t>(terms_.size()), use_};
  WeightTerm& term = terms_.emplace_back();
  term.monomial = key >> 32;
  term.row = key >> 16;
  term.column = key;
  if (4 * terms_.size() > slots_.size()) [[unlikely]] {
    --shift_;
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.use != use_) continue;
      std::size_t free = slot.key * 0x9e3779b97f4a7c15 >> shift_;
      while (slots_[free].use == use_) free = (free + 1) & (slots_.size() - 1);
      slots_[free] = slot;
    }
  }
  return term.value;
}

[[gnu::flatten]] void MatrixSum::add_products(std::optional<int> row, const WeightTerm& a, const Integer& factor,
                                              WeightTerms terms) {
  if (terms.empty()) return;
  const Integer scaled = a.value * factor;
  const Integer tripled = a.monomial % 2 != 0 ? scaled * 3 : Integer();
  for (const WeightTerm& b : terms) {
    at(monomials_.product(a.monomial, b.monomial), row.value_or(b.row), b.column)
        .add_product(BondMonomials::leave_three(a.monomial, b.monomial) ? tripled : scaled, b.value);
  }
}

void MatrixSum::multiply(WeightTerms a, WeightTerms b, WeightMatrix& product) {
  for (const WeightTerm& term : b) add_products(0, term, 1, a);
  take(product);
}

[[gnu::flatten]] void MatrixSum::take(WeightMatrix& terms) {
  std::erase_if(terms_, [](const WeightTerm& term) { return term.value.is_zero(); });
  terms.clear();
  terms.swap(terms_);
  if (++use_ != 0) return;
  std::ranges::fill(slots_, Slot{});
  use_ = 1;
}

WeightMatrix MatrixSum::take() {
  WeightMatrix terms;
  take(terms);
  return terms;
}

}  // namespace lcse
