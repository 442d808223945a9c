#include "routes/anisotropy/axis_sum.hpp"

#include <algorithm>

#include "graphs/topology.hpp"

namespace lcse {
namespace {

constexpr std::size_t most_waiting = 4096;
constexpr std::size_t most_classes = std::size_t{1} << 21;

int row_of(AxisEnd end) { return 3 * vertex_of(end) + end % 4 - 1; }

}  // namespace

std::pair<int, int> AxisSum::entry_of(std::uint32_t channel) {
  int row = 0;
  while (AxisSum::channel(row + 1, 0) <= channel) ++row;
  return {row, static_cast<int>(channel - AxisSum::channel(row, 0))};
}

int AxisSum::Naming::name(int axis) {
  if (names[axis] > used) {
    std::swap(names[axis], *std::ranges::find(names, used));
    odd = !odd;
  }
  if (names[axis] == used) ++used;
  return names[axis];
}

Tally AxisSum::operator()(const ColouredGraph& coloured) {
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
  set_links(coloured);
  sums_ = Tally(with_legs_ ? channel(3 * blank_.vertices, 0) : 1);
  choose(0, 0, 0, {{0, 1}});
  fetch_weights();
  return std::move(sums_);
}

void AxisSum::set_links(const ColouredGraph& coloured) {
  links_.clear();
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
  PauliWord complete = ~PauliWord{0};
  for (auto link = links_.rbegin(); link != links_.rend(); ++link) {
    link->complete = complete;
    complete &= ~(pauli_word(axis_end(link->from, 2)) | pauli_word(axis_end(link->to, 2)));
  }
}

/// Gives axes to the bundles from `level` on. So far the axes multiply to `word` and the entries of the matrices to
/// `product`, and `node` is the class of the renamed choices.
void AxisSum::choose(std::size_t level, PauliWord word, std::uint32_t node, const BondPolynomial& product) {
  Link& link = links_[level];
  const Naming from_before = namings_[link.from];
  const Naming to_before = namings_[link.to];
  for (const BundleChoice& choice : *link.choices) {
    const PauliWord next =
        word ^ PauliWord { choice.from_product } << (2 * link.from) ^ PauliWord { choice.to_product } << (2 * link.to);
    PauliWord failed = unpaired(next & link.complete);
    for (int leg = 0; with_legs_ && leg < 2; ++leg) failed &= failed - 1;
    if (failed != 0) continue;

    std::uint64_t renamed = 0;  // five bits for the count of each entry
    for (const BundleChoice::Entry entry : choice.entries) {
      const int row = namings_[link.from].name(entry.from_axis);
      renamed += std::uint64_t{entry.count} << (5 * (3 * row + namings_[link.to].name(entry.to_axis)));
    }
    link.chosen = &choice;
    bundles_.multiply(product, choice.factor, link.product);
    std::uint32_t& child = classes_[{node, renamed}];
    if (level + 1 == links_.size()) {
      finish(next, child, link.product);
    } else {
      if (child == 0) child = classes_.size();
      choose(level + 1, next, child, link.product);
    }
    namings_[link.from] = from_before;
    namings_[link.to] = to_before;
  }
}

/// All bundles have their axes. Adds a term for each pair of legs that cancels `word`.
void AxisSum::finish(PauliWord word, std::uint32_t& first_weight, const BondPolynomial& product) {
  const bool is_new = first_weight == 0;
  if (is_new) first_weight = known_.size() + wanted_.size() + 1;
  VertexSet swapped = 0;
  for (int vertex = 0; vertex < blank_.vertices; ++vertex) swapped |= namings_[vertex].odd ? bit(vertex) : 0;
  const auto add_with = [&](int offset, AxisEnd left, AxisEnd right) {
    const std::uint32_t weight = first_weight - 1 + offset;
    if (is_new) {
      wanted_.resize(std::max(wanted_.size(), weight + 1 - known_.size()));
      wanted_[weight - known_.size()] = renamed_graph(left, right);
    }
    const bool negative = count_of(swapped & (odd_degrees_ ^ bit(vertex_of(left)) ^ bit(vertex_of(right)))) % 2 != 0;
    add(weight, left == no_end ? 0 : channel(row_of(left), row_of(right)), negative, product);
  };

  if (word == 0) {  // no legs, or the same one twice
    add_with(0, no_end, no_end);
    for (int vertex = 0; with_legs_ && vertex < blank_.vertices; ++vertex) {
      for (int axis = 0; axis < 3; ++axis) {
        add_with(1 + 3 * vertex + namings_[vertex].names[axis], axis_end(vertex, axis), axis_end(vertex, axis));
      }
    }
  } else if (const AxisEnd first = first_unpaired(word); word != pauli_word(first)) {  // a leg at each failed vertex
    add_with(0, first, first_unpaired(word ^ pauli_word(first)));
  } else {  // the two other axes at the one failed vertex
    add_with(0, axis_end(vertex_of(first), first % 4 % 3), axis_end(vertex_of(first), (first % 4 + 1) % 3));
  }
  if (waiting_.size() >= most_waiting) fetch_weights();
}

AxisGraph AxisSum::renamed_graph(AxisEnd left, AxisEnd right) const {
  const auto renamed = [&](int vertex, int axis) { return axis_end(vertex, namings_[vertex].names[axis]); };
  AxisGraph graph = blank_;
  for (const Link& link : links_) {
    for (const BundleChoice::Entry entry : link.chosen->entries) {
      graph.append({renamed(link.from, entry.from_axis), renamed(link.to, entry.to_axis)}, entry.count);
    }
  }
  for (const AxisEnd leg : {left, right}) {
    if (leg != no_end) graph.append({renamed(vertex_of(leg), leg % 4 - 1), no_end});
  }
  return graph;
}

void AxisSum::add(std::uint32_t weight, std::uint32_t channel, bool negative, const BondPolynomial& factor) {
  if (weight >= known_.size()) return waiting_.push_back({weight, channel, negative, factor});
  const Integer& value = known_[weight][negative ? 1 : 0];
  if (value.is_zero()) return;
  for (const auto& [monomial, coefficient] : factor) sums_.add(monomial, channel, value, coefficient);
}

void AxisSum::fetch_weights() {
  for (const Integer& weight : weights_(std::exchange(wanted_, {}))) known_.push_back({weight, weight * -1});
  for (const Waiting& term : waiting_) add(term.weight, term.channel, term.negative, term.factor);
  waiting_.clear();
}

}  // namespace lcse
