#include "routes/anisotropy/larkin_equation.hpp"

#include <fmt/format.h>

#include "algebra/combinatorics.hpp"

namespace lcse {
namespace {

std::vector<int> for_each_axis(const std::vector<int>& by_orbit) {
  std::vector<int> by_row;
  for (const int value : by_orbit) by_row.insert(by_row.end(), 3, value);
  return by_row;
}

}  // namespace

LarkinEquation::LarkinEquation(Runner& runner, const Model& model, const Adjacency& adjacency, const Symmetry& symmetry,
                               const Interactions& interactions)
    : adjacency_(adjacency),
      symmetry_(symmetry),
      interactions_(interactions),
      solver_(runner, for_each_axis(symmetry.orbit_sizes)),
      examples_(symmetry.orbit_sizes.size()) {
  for (int site = 0; site < adjacency.sites(); ++site) {
    examples_[symmetry.site_orbit[site]] = site;
    g_denominator_ = common_denominator(model.g_of(site), g_denominator_);
  }
  Terms field;
  for (int row = 0; row < 3 * std::ssize(examples_); ++row) {
    const Matrix g = model.g_of(examples_[row / 3]);
    for (int axis = 0; axis < 3; ++axis) {
      for (const auto& [name, root3, factor] : integer_multiples(g[axis][row % 3], g_denominator_)) {
        Term term{row, 3 * (1 + name) + axis};
        term.powers[1 + interactions.couplings] = root3 ? 1 : 0;
        field[term] = factor * symmetry.orbit_sizes[row / 3];
      }
    }
  }
  solver_.keep(field);
}

Integer LarkinEquation::denominator(int order) const {
  return Integer(g_denominator_) * factorials[order] * interactions_.denominators[order + 1];
}

void LarkinEquation::add_reduced(Terms& sums, Term term, Integer a, const Integer& b) const {
  for (std::uint8_t& roots = term.powers[1 + interactions_.couplings]; roots >= 2; roots -= 2) a = a * 3;
  sums[term].add_product(a, b);
}

/// x s. The sum over the sites that feel the field is one over the bonds of the sites that cause it.
Terms LarkinEquation::exchange_field(const Terms& spins) const {
  Terms field;
  for (int row = 0; row < 3 * std::ssize(examples_); ++row) {
    const int site = examples_[row / 3];
    const auto end = spins.lower_bound({row + 1});
    for (int index = adjacency_.first[site]; index < adjacency_.first[site + 1]; ++index) {
      const Dart& dart = adjacency_.darts[index];
      for (int axis = 0; axis < 3; ++axis) {
        const LinearForm& entry = interactions_.bonds[dart.colour][row % 3][axis];
        for (const auto& [name, root3, factor] : integer_multiples(entry, interactions_.denominator)) {
          for (auto spin = spins.lower_bound({row}); spin != end; ++spin) {
            Term term{3 * symmetry_.site_orbit[dart.to] + axis, spin->first.second, spin->first.powers};
            ++term.powers[1 + name];
            if (root3) ++term.powers[1 + interactions_.couplings];
            add_reduced(field, term, factor, spin->second);
          }
        }
      }
    }
  }
  return field;
}

Terms LarkinEquation::advance(const TensorSums& sums) {
  const int order = static_cast<int>(sigma_.size());
  Terms& whole = sigma_.emplace_back();
  for (int row = 0; order == 0 && row < 3 * std::ssize(examples_); ++row) {
    whole[{row, row}] = interactions_.free_spin(interactions_.orbit_types[row / 3]) * symmetry_.orbit_sizes[row / 3];
  }
  for (const auto& [term, sum] : sums.sigma) {
    add_reduced(whole, term, 1, sum);
    if (term.first != term.second) add_reduced(whole, {term.second, term.first, term.powers}, 1, sum);
  }
  if (order > 0) solver_.keep(exchange_field(last_spins_));

  // Order n is held times n! (n+1)!, and the bond between two factors takes one order.
  const auto factor = [&](int k) -> SeriesSolver::Factor {
    if (k - 1 == order) return {whole, 1};
    return {sigma_[k - 1], Int128{order} * binomials[order - 1][k - 1] * binomials[order + 1][k]};
  };
  const std::string table = fmt::format("embed/mean_spin/{}/{}+{}", order, name_of(last_detail_), name_of(sums.detail));
  last_detail_ = sums.detail;
  return last_spins_ = solver_.multiply(table, order, factor);
}

}  // namespace lcse
