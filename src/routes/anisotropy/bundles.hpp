// The ways to give axes to a bundle of parallel edges, or to the loops at a vertex.
//
// They are the terms of (sum of M_ab s_from^a s_to^b)^count. For two edges of an XXZ bond there are six, among them
// Jz^2 for zz, zz and 2 J Jz for xx, zz.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "embed/tally.hpp"
#include "routes/anisotropy/interactions.hpp"

namespace lcse {

/// A polynomial in the variables of Interactions, by the numbers of its Monomials.
using BondPolynomial = std::vector<std::pair<std::uint32_t, Integer>>;

struct BundleChoice {
  struct Entry {
    std::uint8_t from_axis;
    std::uint8_t to_axis;
    std::uint8_t count;
  };

  std::vector<Entry> entries;     ///< the most frequent first
  std::uint8_t from_product = 0;  ///< of the Pauli matrices at each end, as in a PauliWord
  std::uint8_t to_product = 0;
  BondPolynomial factor;
};

/// For one thread.
class Bundles {
 public:
  explicit Bundles(const Interactions& interactions)
      : interactions_(interactions), monomials_(interactions.couplings + 1) {}

  const std::vector<BundleChoice>& of_bonds(int colour, int count);
  const std::vector<BundleChoice>& of_loops(int type, int count);

  /// product = a * b
  void multiply(const BondPolynomial& a, const BondPolynomial& b, BondPolynomial& product);
  [[nodiscard]] const Term& term(std::uint32_t monomial) const { return monomials_[monomial]; }

 private:
  std::vector<BundleChoice> expand(const Matrix& matrix, int count);
  void extend(const std::vector<BundleChoice>& singles, std::size_t first, int left, BundleChoice choice,
              std::vector<BundleChoice>& all);

  const Interactions& interactions_;
  Monomials monomials_;
  std::map<std::pair<int, int>, std::vector<BundleChoice>> bonds_;
  std::map<std::pair<int, int>, std::vector<BundleChoice>> loops_;
  std::vector<std::uint32_t> places_;  // by monomial: where it was last put in a product
};

}  // namespace lcse
