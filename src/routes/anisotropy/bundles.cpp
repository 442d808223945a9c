#include "routes/anisotropy/bundles.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"

namespace lcse {

const std::vector<BundleChoice>& Bundles::of_bonds(int colour, int count) {
  const auto [entry, is_new] = bonds_.try_emplace({colour, count});
  if (is_new) entry->second = expand(interactions_.bonds[colour], count);
  return entry->second;
}

const std::vector<BundleChoice>& Bundles::of_loops(int type, int count) {
  const auto [entry, is_new] = loops_.try_emplace({type, count});
  if (!is_new) return entry->second;
  // The two ends of a loop are alike, so yx is counted with xy.
  Matrix upper = interactions_.types[type].single_ion;
  for (int row = 1; row < 3; ++row) {
    for (int column = 0; column < row; ++column) {
      for (const auto& [name, factor] : upper[row][column]) add_multiple(upper[column][row], name, factor);
      upper[row][column].clear();
    }
  }
  return entry->second = expand(upper, count);
}

void Bundles::multiply(const BondPolynomial& a, const BondPolynomial& b, BondPolynomial& product) {
  product.clear();
  for (const auto& [left, left_factor] : a) {
    for (const auto& [right, right_factor] : b) {
      const std::uint32_t monomial = monomials_.product(left, right);
      if (monomial >= places_.size()) places_.resize(2 * std::size_t{monomial} + 1);
      std::uint32_t& place = places_[monomial];
      if (place >= product.size() || product[place].first != monomial) {
        place = product.size();
        product.emplace_back(monomial, 0);
      }
      product[place].second.add_product(left_factor, right_factor);
    }
  }
}

std::vector<BundleChoice> Bundles::expand(const Matrix& matrix, int count) {
  std::vector<BundleChoice> singles;
  for (std::uint8_t row = 0; row < 3; ++row) {
    for (std::uint8_t column = 0; column < 3; ++column) {
      BondPolynomial entry;
      for (const auto& [name, root3, factor] : integer_multiples(matrix[row][column], interactions_.denominator)) {
        const std::uint32_t monomial = monomials_.times(0, name);
        entry.emplace_back(root3 ? monomials_.times(monomial, interactions_.couplings) : monomial, factor);
      }
      if (!entry.empty()) singles.push_back({{{row, column, 1}}, 0, 0, entry});
    }
  }
  std::vector<BundleChoice> all;
  extend(singles, 0, count, {{}, 0, 0, {{0, 1}}}, all);
  return all;
}

/// Shares the edges that are left among the entries from `first` on.
void Bundles::extend(const std::vector<BundleChoice>& singles, std::size_t first, int left, BundleChoice choice,
                     std::vector<BundleChoice>& all) {
  if (left == 0) {
    std::ranges::stable_sort(choice.entries, std::greater(), &BundleChoice::Entry::count);
    all.push_back(std::move(choice));
    return;
  }
  if (first == singles.size()) return;
  extend(singles, first + 1, left, choice, all);
  BondPolynomial power = choice.factor;
  BundleChoice::Entry& entry = choice.entries.emplace_back(singles[first].entries.front());
  for (; entry.count <= left; ++entry.count) {
    multiply(BondPolynomial(power), singles[first].factor, power);
    multiply(power, {{0, binomials[left][entry.count]}}, choice.factor);
    choice.from_product ^= entry.from_axis + 1;
    choice.to_product ^= entry.to_axis + 1;
    extend(singles, first + 1, left - entry.count, choice, all);
  }
}

}  // namespace lcse
