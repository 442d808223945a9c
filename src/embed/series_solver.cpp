#include "embed/series_solver.hpp"

#include <span>

#include "support/flat_map.hpp"
#include "support/invariant.hpp"

namespace lcse {

Terms SeriesSolver::multiply(const std::string& table, int order, const std::function<Factor(int k)>& factor) {
  struct Item {
    Term term;
    Integer value;
    int order_left;
  };
  const int n = static_cast<int>(solved_.size());
  std::vector<Item> items;
  for (int k = 1; k <= n && !runner_.finished(table); ++k) {
    const auto [matrix, scale] = factor(k);
    for (const auto& [term, value] : matrix) items.push_back({term, value * scale, n - k});
  }
  const auto compute = [&](std::size_t begin, std::size_t end, Table& rows) {
    FlatMap<Term, Integer> sums;
    for (const Item& item : std::span(items).subspan(begin, end - begin)) {
      for (const auto& [right, value] : solved_[item.order_left][item.term.second]) {
        Term term{item.term.first, right.second};
        for (std::size_t i = 0; i < term.powers.size(); ++i) term.powers[i] = item.term.powers[i] + right.powers[i];
        sums[term].add_product(item.value, value);
      }
    }
    for (const auto& [term, value] : sums) write_term(rows, term, value);
  };
  runner_.run({Stage::embed, order, table, Merge::sum, items.size(), compute});
  return read_terms(runner_.table(table));
}

void SeriesSolver::keep(const Terms& solution) {
  std::vector<TermList>& rows = solved_.emplace_back(sites_.size());
  for (const auto& [term, value] : solution) {
    ensure(term.first >= 0 && term.first < std::ssize(rows), "a row of the response belongs to an orbit of sites");
    if (!value.is_zero()) rows[term.first].emplace_back(term, value.divided_exactly(sites_[term.first]));
  }
}

}  // namespace lcse
