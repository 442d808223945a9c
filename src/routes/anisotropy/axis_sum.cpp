#include "routes/anisotropy/axis_sum.hpp"

#include <algorithm>

#include "graphs/topology.hpp"
#include "weights/ordering_sums.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_wanted = 4096;
constexpr std::size_t most_waiting = 16384;
constexpr std::size_t most_classes = std::size_t{1} << 21;

constexpr std::uint8_t no_names = 0;

// The kinds of legs. Two different ones stand for both their orders.
constexpr std::uint32_t no_legs = 0;
constexpr std::uint32_t equal_legs = 1;
constexpr std::uint32_t unequal_legs = 2;

VertexSet swapped_after(VertexSet swapped, int from, int to, Bundle::Renamed renamed) {
  return (swapped & ~(bit(from) | bit(to))) | VertexSet{axis_namings[renamed.from_naming].odd} << from |
         VertexSet{axis_namings[renamed.to_naming].odd} << to;
}

}  // namespace

GraphMoments AxisSum::operator()(const ColouredGraph& coloured) {
  ColouredGraph shape{coloured.graph, coloured.loops};
  blank_.vertices = coloured.graph.vertices;
  for (int vertex = 0; vertex < blank_.vertices; ++vertex) {
    shape.types[vertex] = blank_.spins[vertex] = interactions_.types[coloured.types[vertex]].spin.twice;
  }
  if (std::string key = PlacedGraph{shape}.key(); key != shape_ || classes_.size() > most_classes) {
    shape_ = std::move(key);
    classes_.clear();
    known_.clear();
  }
  const VertexSums sums(coloured, detail_ == Detail::total);
  for (int row = 0; row < 3 * blank_.vertices; ++row) places_[axis_end(row / 3, row % 3)] = sums(row);
  set_links(coloured);
  stale_ = &links_[1];
  stale_->options = bundles_.renamed(*stale_->bundle, no_names, no_names).data();
  choose(stale_, 0);
  fetch_moments();
  return take_sums();
}

void AxisSum::set_links(const ColouredGraph& coloured) {
  links_.resize(1);
  for (int vertex = 0; vertex < blank_.vertices; ++vertex) {
    if (coloured.loops[vertex] == 0) continue;
    links_.push_back({vertex, vertex, &bundles_.of_loops(coloured.types[vertex], coloured.loops[vertex])});
  }
  odd_degrees_ = 0;
  for (const Edge edge : ClosingOrder(coloured.graph).graph) {
    const auto index = std::ranges::find(coloured.graph, edge.ends(), &Edge::ends) - coloured.graph.begin();
    links_.push_back({edge.from, edge.to, &bundles_.of_bonds(coloured.colours[index], edge.count)});
    if (edge.count % 2 != 0) odd_degrees_ ^= edge.ends();
  }
  namings_.fill(&no_names);
  for (Link& link : std::span(links_).subspan(1)) {
    link.from_before = namings_[link.from];
    link.to_before = namings_[link.to];
    namings_[link.from] = &link.renamed.from_naming;
    namings_[link.to] = &link.renamed.to_naming;
  }
  PauliWord complete = ~PauliWord{0};
  for (Link* link = &links_.back(); link != links_.data(); --link) {
    link->complete = complete;
    link->ends = pauli_word(axis_end(link->from, 2)) | pauli_word(axis_end(link->to, 2));
    const auto closes = [&](int vertex) { return (complete >> (2 * vertex) & 1) != 0; };
    link->allowed = bundles_.allowed(*link->bundle, closes(link->from), closes(link->to)).data();
    complete &= ~link->ends;
  }
}

/// Gives axes to the bundles from `link` on. So far the axes multiply to `word`.
void AxisSum::choose(Link* link, PauliWord word) {
  const PauliWord failed = unpaired(word & link->complete & ~link->ends);
  const int legs_left = (detail_ ? 2 : 0) - (failed != 0 ? 1 : 0) - ((failed & (failed - 1)) != 0 ? 1 : 0);
  const std::uint32_t groups =
      link->allowed[legs_left][4 * (word >> (2 * link->from) & 3) + (word >> (2 * link->to) & 3)];
  for (const int index : Members(groups)) {
    const Bundle::Group& group = link->bundle->groups[index];
    const PauliWord next =
        word ^ (PauliWord{group.from_product} << (2 * link->from)) ^ (PauliWord{group.to_product} << (2 * link->to));
    for (link->chosen = group.begin; link->chosen < group.end; ++link->chosen) {
      stale_ = std::min(stale_, link);
      link == &links_.back() ? finish(next) : choose(link + 1, next);
    }
  }
}

/// Works out what follows from the choices that have changed, but for the last.
[[gnu::flatten, gnu::noinline]] void AxisSum::follow_choices() {
  for (Link* link = stale_; link != &links_.back(); stale_ = ++link) {
    const Link& before = link[-1];
    link->renamed = link->options[link->chosen];
    link->swapped = swapped_after(before.swapped, link->from, link->to, link->renamed);
    link[1].options = bundles_.renamed(*link[1].bundle, *link[1].from_before, *link[1].to_before).data();
    std::uint32_t& child = classes_[std::uint64_t{before.node} << 32 | link->renamed.number];
    if (child == 0) child = classes_.size();
    link->node = child;
    const WeightMatrix& factor = link->bundle->choices[link->chosen].factor;
    if (before.product.size() == 1 && factor.size() == 1 && link->product.size() == 1 && factor[0].monomial % 2 == 0) {
      link->product[0].monomial = monomials_.product(factor[0].monomial, before.product[0].monomial);
      link->product[0].value = before.product[0].value * factor[0].value;
    } else {
      scratch_.multiply(before.product, factor, link->product);
    }
  }
}

/// All bundles have their axes. Adds a term for each pair of legs that cancels `word`.
[[gnu::flatten]] void AxisSum::finish(PauliWord word) {
  Link& last = links_.back();
  if (stale_ != &last) follow_choices();
  const Link& before = (&last)[-1];
  last.renamed = last.options[last.chosen];
  const VertexSet swapped = swapped_after(before.swapped, last.from, last.to, last.renamed);
  std::uint32_t& leaf = classes_[std::uint64_t{before.node} << 32 | last.renamed.number];
  const bool is_new = leaf == 0;
  if (is_new) leaf = known_.size() + wanted_.size() + 1;
  const std::uint32_t first_moment = leaf - 1;
  if (word == 0) {  // no legs, or the same one twice
    for (int index = 0; index <= (detail_ ? 3 * blank_.vertices : 0); ++index) {
      const int vertex = (index - 1) / 3;
      const AxisEnd leg = index == 0 ? no_end : axis_end(vertex, (index - 1) % 3);
      const int offset = index == 0 ? 0 : 1 + 3 * vertex + axis_namings[*namings_[vertex]].names[(index - 1) % 3];
      if (is_new) want(first_moment + offset, leg, leg);
      add(first_moment + offset, leg, leg, swapped);
    }
  } else {  // a leg at each failed vertex, or the two other axes if there is just one
    const AxisEnd first = first_unpaired(word);
    const bool is_alone = word == pauli_word(first);
    const AxisEnd left = is_alone ? axis_end(vertex_of(first), first % 4 % 3) : first;
    const AxisEnd right = first_unpaired(word ^ pauli_word(left));
    if (is_new) want(first_moment, left, right);
    add(first_moment, left, right, swapped);
  }
  if (is_new && wanted_.size() >= most_wanted) fetch_moments();
  if (waiting_.size() >= most_waiting) fetch_moments();
}

void AxisSum::add(std::uint32_t moment, AxisEnd left, AxisEnd right, VertexSet swapped) {
  const Integer* known = moment < known_.size() ? &known_[moment] : nullptr;
  if (known != nullptr && known->is_zero()) return;
  const Link& last = links_.back();
  const BundleChoice& choice = last.bundle->choices[last.chosen];
  const bool negative = is_odd(swapped & (odd_degrees_ ^ bit(vertex_of(left)) ^ bit(vertex_of(right))));
  const std::uint32_t legs = left == no_end ? no_legs : left == right ? equal_legs : unequal_legs;
  const std::uint16_t row = std::max(places_[left], places_[right]);
  const std::uint16_t column = std::min(places_[left], places_[right]);
  for (const WeightTerm& own : *std::array{&choice.factor, &choice.negative_factor}[negative ? 1 : 0]) {
    for (const WeightTerm& term : (&last)[-1].product) {
      const std::uint32_t tagged = 4 * monomials_.product(own.monomial, term.monomial) + legs;
      Integer factor = own.value * term.value;
      if (BondMonomials::leave_three(own.monomial, term.monomial)) factor = factor * 3;
      if (known != nullptr) {
        sums_.at(tagged, row, column).add_product(*known, factor);
      } else {
        waiting_.push_back({moment, tagged, row, column, std::move(factor)});
      }
    }
  }
}

/// Notes the present choices, with these legs and the new names, as the graph of a moment.
[[gnu::flatten, gnu::noinline]] void AxisSum::want(std::uint32_t moment, AxisEnd left, AxisEnd right) {
  const auto renamed = [&](int vertex, int axis) {
    return axis_end(vertex, axis_namings[*namings_[vertex]].names[axis]);
  };
  while (known_.size() + wanted_.size() <= moment) wanted_.push_back(blank_);
  AxisGraph& graph = wanted_[moment - known_.size()];
  for (const AxisEnd leg : {left, right}) {
    if (leg != no_end) graph.append({renamed(vertex_of(leg), leg % 4 - 1), no_end});
  }
  int size = graph.size;
  for (const Link& link : std::span(links_).subspan(1)) {
    for (const BundleChoice::Entry entry : link.bundle->choices[link.chosen].entries) {
      const AxisEdge edge{renamed(link.from, entry.from_axis), renamed(link.to, entry.to_axis)};
      for (int copy = 0; copy < entry.count; ++copy) graph.edges[size++] = edge;
    }
  }
  graph.size = size;
}

[[gnu::flatten]] void AxisSum::fetch_moments() {
  if (wanted_.empty()) return;
  std::ranges::move(fetch_(wanted_), std::back_inserter(known_));
  wanted_.clear();
  for (const Waiting& term : waiting_) {
    const Integer& moment = known_[term.moment];
    if (!moment.is_zero()) sums_.at(term.tagged_monomial, term.row, term.column).add_product(moment, term.factor);
  }
  waiting_.clear();
}

GraphMoments AxisSum::take_sums() {
  GraphMoments sums;
  sums_.take(terms_);
  sums.response.reserve(2 * terms_.size());
  for (WeightTerm& term : terms_) {
    const std::uint32_t legs = term.monomial % 4;
    term.monomial /= 4;
    if (legs == unequal_legs) sums.response.push_back({term.monomial, term.column, term.row, term.value});
    (legs == no_legs ? sums.moment : sums.response).push_back(std::move(term));
  }
  return sums;
}

}  // namespace lcse
