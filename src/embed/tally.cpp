#include "embed/tally.hpp"

namespace lcse {

std::uint32_t Monomials::new_product(std::uint32_t monomial, int colour) {
  Term term = terms_[monomial];
  ++term.powers[colour + 1];
  std::uint32_t& product = index_[term];
  if (product == 0) {
    product = terms_.size();
    terms_.push_back(term);
    origins_.push_back({monomial, colour});
    products_.resize(terms_.size() * colours_);
  }
  return products_[std::size_t{monomial} * colours_ + colour] = product;
}

void Tally::new_row(std::uint32_t monomial) {
  if (monomial >= rows_.size()) rows_.resize(2 * std::size_t{monomial} + 1);
  used_.push_back(monomial);
  rows_[monomial] = used_.size();
  dense_.resize(used_.size() * width_);
}

}  // namespace lcse
