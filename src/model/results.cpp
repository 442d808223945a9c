#include "model/results.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace lcse {

std::vector<std::string> series_names() {
  std::vector<std::string> names;
  names.reserve(series_kinds.size());
  for (const SeriesKind& kind : series_kinds) names.emplace_back(kind.name);
  return names;
}

Orders orders_of(const Results& results) {
  Orders orders;
  for (const SeriesKind& kind : series_kinds) {
    if (const std::optional<Series>& series = results.*kind.series) orders.*kind.order = series->order;
  }
  return orders;
}

int highest_order(const Orders& orders) {
  int highest = 0;
  for (const SeriesKind& kind : series_kinds) highest = std::max(highest, (orders.*kind.order).value_or(0));
  return highest;
}

bool covers(const Orders& there, const Orders& wanted) {
  return std::ranges::all_of(series_kinds,
                             [&](const SeriesKind& kind) { return there.*kind.order >= wanted.*kind.order; });
}

std::string describe(const Orders& orders) {
  std::string text;
  for (const SeriesKind& kind : series_kinds) {
    const std::optional<int> order = orders.*kind.order;
    if (!order) continue;
    text += text.empty() ? "" : ", ";
    text += kind.order == &Orders::clusters ? fmt::format("clusters to size {}", *order)
                                            : fmt::format("{} to order {}", kind.name, *order);
  }
  return text.empty() ? "no series" : text;
}

Results at_spin(const Results& symbolic, Spin spin) {
  const Rational casimir = spin.casimir();
  const auto place = std::ssize(symbolic.model.lattice.couplings);
  const auto substitute = [&](Polynomial& terms) {
    Polynomial evaluated;
    for (auto [powers, coefficient] : terms) {
      for (int i = 0; i < powers[place]; ++i) coefficient *= casimir;
      Powers others = powers;
      others.erase(others.begin() + place);
      add_term(evaluated, others, coefficient);
    }
    terms = std::move(evaluated);
  };
  Results results = symbolic;
  results.model.spin = spin;
  for (const SeriesKind& kind : series_kinds) {
    std::optional<Series>& series = results.*kind.series;
    if (!series) continue;
    substitute(series->terms);
    for (auto& [name, terms] : series->components) substitute(terms);
    for (Correlator& correlator : series->correlators) substitute(correlator.terms);
    std::erase_if(series->correlators, [](const Correlator& correlator) { return correlator.terms.empty(); });
  }
  return results;
}

}  // namespace lcse
