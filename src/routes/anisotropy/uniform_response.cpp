#include "routes/anisotropy/uniform_response.hpp"

#include <fmt/format.h>

#include "algebra/combinatorics.hpp"

namespace lcse {
namespace {

/// sums[term] += a * b, with sqrt(3)^2 = 3.
void add_reduced(Terms& sums, Term term, int couplings, Integer a, const Integer& b) {
  for (std::uint8_t& roots = term.powers[1 + couplings]; roots >= 2; roots -= 2) a = a * 3;
  sums[term].add_product(a, b);
}

}  // namespace

UniformResponse::UniformResponse(Runner& runner, const Model& model, const Adjacency& adjacency,
                                 const Symmetry& symmetry, const Interactions& interactions, AxisWeights& weights)
    : runner_(runner),
      adjacency_(adjacency),
      symmetry_(symmetry),
      interactions_(interactions),
      unit_(weights.unit()),
      examples_(symmetry.orbit_sizes.size()) {
  for (int site = 0; site < adjacency.sites(); ++site) {
    examples_[symmetry.site_orbit[site]] = site;
    g_denominator_ = common_denominator(model.g_of(site), g_denominator_);
  }
  Terms field;
  for (int row = 0; row < 3 * std::ssize(examples_); ++row) {
    AxisGraph two_legs{1, {static_cast<std::uint16_t>(model.spin_of(examples_[row / 3]).twice)}};
    two_legs.append({axis_end(0, 0), no_end}, 2);
    free_spins_[{row, row}] = weights(two_legs) * symmetry.orbit_sizes[row / 3];
    const Matrix g = model.g_of(examples_[row / 3]);
    for (int axis = 0; axis < 3; ++axis) {
      for (const auto& [name, root3, factor] : integer_multiples(g[axis][row % 3], g_denominator_)) {
        Term term{row, 3 * (1 + name) + axis};
        term.powers[1 + interactions.couplings] = root3 ? 1 : 0;
        field[term] = factor;
      }
    }
  }
  fields_.push_back(by_rows(field));
}

Integer UniformResponse::denominator(int order) const {
  Integer product = Integer(g_denominator_) * factorials[order] * factorials[order + 1];
  for (int rank = 0; rank <= order; ++rank) product = product * unit_;
  return product;
}

UniformResponse::Rows UniformResponse::by_rows(const Terms& terms) const {
  Rows rows(3 * examples_.size());
  for (const auto& [term, value] : terms) {
    if (!value.is_zero()) rows[term.first].emplace_back(term, value);
  }
  return rows;
}

Terms UniformResponse::exchange_field(const Rows& spins) const {
  Terms field;
  for (int row = 0; row < std::ssize(spins); ++row) {
    const int site = examples_[row / 3];
    for (int index = adjacency_.first[site]; index < adjacency_.first[site + 1]; ++index) {
      const Dart& dart = adjacency_.darts[index];
      for (int axis = 0; axis < 3; ++axis) {
        const LinearForm& entry = interactions_.bonds[dart.colour][row % 3][axis];
        for (const auto& [name, root3, factor] : integer_multiples(entry, interactions_.denominator)) {
          for (const auto& [spin, value] : spins[3 * symmetry_.site_orbit[dart.to] + axis]) {
            Term term{row, spin.second, spin.powers};
            ++term.powers[1 + name];
            if (root3) ++term.powers[1 + interactions_.couplings];
            add_reduced(field, term, interactions_.couplings, factor, value);
          }
        }
      }
    }
  }
  return field;
}

/// Adds one row of Sigma at the given order, times the field of the order that is left.
void UniformResponse::multiply(int row, int sigma_order, Terms& sums) const {
  // Order n is held times n! (n+1)!, and the bond between two factors takes one order.
  const int order = static_cast<int>(sigma_.size()) - 1;
  const Int128 ways = sigma_order == order
                          ? 1
                          : Int128{order} * binomials[order - 1][sigma_order] * binomials[order + 1][sigma_order + 1];
  for (const auto& [left, left_value] : sigma_[sigma_order][row]) {
    const Integer factor = left_value * ways;
    for (const auto& [right, right_value] : fields_[order - sigma_order][left.second]) {
      Term term{row, right.second, left.powers};
      for (std::size_t i = 0; i < term.powers.size(); ++i) term.powers[i] += right.powers[i];
      add_reduced(sums, term, interactions_.couplings, factor, right_value);
    }
  }
}

Terms UniformResponse::advance(const Terms& sigma) {
  const int order = static_cast<int>(sigma_.size());
  Terms whole;
  for (const auto& [term, sum] : order == 0 ? free_spins_ : sigma) {
    add_reduced(whole, term, interactions_.couplings, 1, sum);
    if (term.first != term.second)
      add_reduced(whole, {term.second, term.first, term.powers}, interactions_.couplings, 1, sum);
  }
  for (auto& [term, sum] : whole) sum = sum.divided_exactly(symmetry_.orbit_sizes[term.first / 3]);
  sigma_.push_back(by_rows(whole));

  Terms spins;
  const int rows = 3 * static_cast<int>(examples_.size());
  if (order == 0) {
    for (int row = 0; row < rows; ++row) multiply(row, 0, spins);
  } else {
    fields_.push_back(by_rows(exchange_field(last_spins_)));
    const auto compute = [&](std::size_t begin, std::size_t end, Table& out) {
      Terms sums;
      for (auto item = static_cast<int>(begin); item < static_cast<int>(end); ++item)
        multiply(item % rows, item / rows, sums);
      for (const auto& [term, sum] : sums) write_term(out, term, sum);
    };
    const std::string table = fmt::format("embed/uniform_response/{}", order);
    runner_.run({Stage::embed, order, table, Merge::sum, static_cast<std::size_t>(rows) * (order + 1), compute});
    spins = read_terms(runner_.table(table));
  }
  last_spins_ = by_rows(spins);
  return spins;
}

}  // namespace lcse
