#include "embed/inversion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "algebra/combinatorics.hpp"
#include "support/flat_map.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

Terms summed_over(const Terms& terms, bool first, bool second) {
  Terms sums;
  for (const auto& [term, value] : terms) {
    sums[{first ? Term::summed : term.first, second ? Term::summed : term.second, term.powers}] += value;
  }
  std::erase_if(sums, [](const auto& entry) { return entry.second.is_zero(); });
  return sums;
}

/// One term of G, which adds to orbit `target` its product with v on orbit `source`.
struct Product {
  Term term;
  Integer value;
  int order;
  int target;
  int source;
};

}  // namespace

Inversion::Inversion(Runner& runner, const Scale& scale, const Adjacency& adjacency, const Symmetry& symmetry)
    : runner_(runner),
      scale_(scale),
      adjacency_(adjacency),
      symmetry_(symmetry),
      inverse_(1),
      solved_(1, std::vector<TermList>(symmetry.orbit_sizes.size(), {{Term{}, 1}})) {}

Terms Inversion::single_edges() const {
  const std::vector<Integer> weight = scale_.digits((scale_.casimir() * scale_.denominator(1)).divided_exactly(3) * -1);
  Terms terms;
  for (const Dart& dart : adjacency_.darts) {
    Term term{symmetry_.site_orbit[dart.from], symmetry_.site_orbit[dart.to]};
    term.powers[dart.colour + 1] = 1;
    for (; term.powers[0] < weight.size(); ++term.powers[0]) terms[term] += weight[term.powers[0]];
  }
  return terms;
}

Terms Inversion::advance(Terms inverse, bool is_top_order) {
  const int order = static_cast<int>(inverse_.size());
  inverse_.push_back(order == 1 ? single_edges() : std::move(inverse));
  const bool total_only = is_top_order && symmetry_.orbit_sizes.size() > 1;

  // G is symmetric, so where only the total is wanted its row sums serve as column sums. The list is the same whatever
  // the detail of the sums, as resuming requires.
  std::vector<Product> products;
  for (int part = 1; part <= order; ++part) {
    const bool last = part == order;
    for (auto& [term, value] : summed_over(inverse_[part], total_only && last, total_only || last)) {
      products.push_back({term, value * scale_.join(part, order - part) * -binomials[order][part], part,
                          total_only ? 0 : std::max(term.first, 0),
                          std::max(total_only ? term.first : term.second, 0)});
    }
  }
  const auto multiply = [&](std::size_t begin, std::size_t end, Table& rows) {
    FlatMap<Term, Integer> sums;
    for (const Product& product : std::span(products).subspan(begin, end - begin)) {
      for (const auto& [factor, value] : solved_[order - product.order][product.source]) {
        Term term{product.target};
        for (std::size_t i = 0; i < term.powers.size(); ++i) term.powers[i] = product.term.powers[i] + factor.powers[i];
        sums[term].add_product(product.value, value);
      }
    }
    for (const auto& [term, value] : sums) write_term(rows, term, value);
  };
  const std::string table = fmt::format("embed/susceptibility/{}/{}", order, total_only ? "total" : "rows");
  runner_.run({Stage::embed, order, table, Merge::sum, products.size(), multiply});

  const Terms sums = read_terms(runner_.table(table));
  if (!is_top_order) {
    std::vector<TermList>& solved = solved_.emplace_back(symmetry_.orbit_sizes.size());
    for (const auto& [term, value] : sums) {
      ensure(term.first >= 0 && term.first < std::ssize(solved),
             "a row of the susceptibility belongs to an orbit of sites");
      solved[term.first].emplace_back(term, value.divided_exactly(symmetry_.orbit_sizes[term.first]));
    }
  }
  return summed_over(sums, true, true);
}

}  // namespace lcse
