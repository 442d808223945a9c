// Sparse matrices whose entries are polynomials in the variables of Interactions. A polynomial is a matrix with one
// entry. The rows and columns of a graph's weights are 3 * vertex + axis.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "embed/tally.hpp"

namespace lcse {

struct WeightTerm {
  std::uint32_t monomial = 0;  ///< its number in BondMonomials
  std::uint16_t row = 0;
  std::uint16_t column = 0;
  Integer value;
};

using WeightMatrix = std::vector<WeightTerm>;
using WeightTerms = std::span<const WeightTerm>;

/// The terms of Z and of Y = Z X on one coloured graph. Y is the whole symmetric matrix, and terms may repeat.
struct GraphMoments {
  WeightMatrix moment;
  WeightMatrix response;
};

/// Numbers the monomials for one thread. Number 0 is the constant, and the odd numbers have a factor sqrt(3).
class BondMonomials {
 public:
  explicit BondMonomials(int couplings) : couplings_(couplings), numbers_(couplings) {}

  std::uint32_t of(int coupling, bool root3) { return 2 * numbers_.times(0, coupling) + (root3 ? 1 : 0); }
  /// Two factors sqrt(3) cancel, and the caller must then multiply by 3.
  std::uint32_t product(std::uint32_t a, std::uint32_t b) {
    const std::uint32_t known = (a | b) < 2 * most_cached ? products_[a / 2 * most_cached + b / 2] : 0;
    return 2 * (known != 0 ? known : new_product(a / 2, b / 2)) + (a ^ b) % 2;
  }
  static bool leave_three(std::uint32_t a, std::uint32_t b) { return (a & b) % 2 != 0; }

  [[nodiscard]] Term term(std::uint32_t monomial) const;
  /// The stored form is the same for all threads: a byte for the power of each coupling and for that of sqrt(3).
  void append_to(std::string& bytes, std::uint32_t monomial) const;
  std::uint32_t take_from(std::string_view& bytes);

 private:
  static constexpr std::size_t most_cached = 512;

  [[gnu::noinline]] std::uint32_t new_product(std::uint32_t a, std::uint32_t b);

  int couplings_;
  Monomials numbers_;
  std::vector<std::uint32_t> products_ = std::vector<std::uint32_t>(most_cached * most_cached);
};

/// A WeightMatrix while it is summed. It is a hash table that costs nothing to empty, for use over and over.
class MatrixSum {
 public:
  explicit MatrixSum(BondMonomials& monomials) : monomials_(monomials) {}

  [[gnu::always_inline]] Integer& at(std::uint32_t monomial, std::uint16_t row, std::uint16_t column) {
    const std::uint64_t key = std::uint64_t{monomial} << 32 | std::uint64_t{row} << 16 | column;
    for (std::size_t index = key * 0x9e3779b97f4a7c15 >> shift_;; index = (index + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[index];
      if (slot.use != use_) return insert(key, index);
      if (slot.key == key) return terms_[slot.term].value;
    }
  }
  /// The term gives its monomial and value, but not its place.
  void add(int row, int column, const WeightTerm& term, const Integer& factor) {
    at(term.monomial, row, column).add_product(term.value, factor);
  }
  /// Adds factor * a * b for each term b of `terms`, in the column of b, and in the given row or else in that of b.
  void add_products(std::optional<int> row, const WeightTerm& a, const Integer& factor, WeightTerms terms);
  /// The product of two polynomials. The sum must be empty, and is so again afterwards.
  void multiply(WeightTerms a, WeightTerms b, WeightMatrix& product);

  [[nodiscard]] bool empty() const { return terms_.empty(); }
  /// Hands over the terms that are not 0, and starts again from 0 in the memory of `terms`.
  void take(WeightMatrix& terms);
  WeightMatrix take();

 private:
  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t term = 0;
    std::uint32_t use = 0;  // the slot is free unless this is the present one
  };

  [[gnu::noinline]] Integer& insert(std::uint64_t key, std::size_t index);

  BondMonomials& monomials_;
  WeightMatrix terms_;
  std::vector<Slot> slots_ = std::vector<Slot>(256);
  int shift_ = 56;
  std::uint32_t use_ = 1;
};

}  // namespace lcse
