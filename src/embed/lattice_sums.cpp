#include "embed/lattice_sums.hpp"

#include <algorithm>

#include "reduce/splits.hpp"

namespace lcse {
namespace {

/// The classes of edges whose multiplicities can be exchanged without changing any weight.
std::vector<std::uint32_t> edge_classes(const std::vector<WeightedGraph>& graphs, int edges) {
  FlatMap<Multiplicities, const WeightedGraph*> index;
  for (const WeightedGraph& entry : graphs) index[multiplicities_of(entry.graph)] = &entry;
  const auto are_exchangeable = [&](int a, int b) {
    return std::ranges::all_of(index, [&](const auto& item) {
      const auto& [packed, entry] = item;
      const int excess = entry->graph.edges[a].count - entry->graph.edges[b].count;
      if (excess == 0) return true;
      const WeightedGraph* const* other = index.find(packed + excess * (one_edge(b) - one_edge(a)));
      return other != nullptr && (*other)->weights == entry->weights;
    });
  };
  std::vector<std::uint32_t> classes;
  for (int edge = 0; edge < edges; ++edge) {
    const auto same =
        std::ranges::find_if(classes, [&](std::uint32_t set) { return are_exchangeable(std::countr_zero(set), edge); });
    (same == classes.end() ? classes.emplace_back() : *same) |= bit(edge);
  }
  return classes;
}

Int128 multinomial(const Multigraph& graph) {
  Int128 ways = 1;
  int order = 0;
  for (const Edge edge : graph) ways *= binomials[order += edge.count][edge.count];
  return ways;
}

}  // namespace

LatticeSums::LatticeSums(const Embedder& embedder, const Channels& channels, int order)
    : embedder_(embedder),
      channels_(channels),
      order_(order),
      colours_(static_cast<int>(embedder.lattice().adjacency().colours.size())),
      orbits_(embedder.lattice().symmetry().orbit_sizes.size()),
      products_(colours_) {
  constexpr std::uint32_t most_dense_channels = 300;
  const Detail detail = channels.inverse.value_or(Detail::total);
  dense_channels_ = 1 + (detail == Detail::total ? 1 : detail == Detail::rows ? orbits_ : orbits_ * orbits_);
  if (dense_channels_ > most_dense_channels || !channels.pair_orbits.empty()) dense_channels_ = 0;
}

inline std::uint32_t LatticeSums::times(std::uint32_t monomial, int colour) {
  const std::uint32_t product = products_[monomial * colours_ + colour];
  return product != 0 ? product : new_product(monomial, colour);
}

std::uint32_t LatticeSums::new_product(std::uint32_t monomial, int colour) {
  Term term = monomials_[monomial];
  ++term.powers[colour + 1];
  std::uint32_t& product = monomial_index_[term];
  if (product == 0) {
    product = monomials_.size();
    monomials_.push_back(term);
    products_.resize(monomials_.size() * colours_);
    dense_sums_.resize(monomials_.size() * dense_channels_);
  }
  return products_[monomial * colours_ + colour] = product;
}

inline Integer& LatticeSums::sum(std::uint32_t monomial, std::uint32_t channel) {
  if (dense_channels_ == 0) return sparse_sums_[std::uint64_t{monomial} << 32 | channel];
  return dense_sums_[std::size_t{monomial} * dense_channels_ + channel];
}

void LatticeSums::add(const Multigraph& skeleton, Ends ends, int equivalents, std::vector<WeightedGraph> graphs,
                      Slice slice) {
  std::erase_if(graphs,
                [](const WeightedGraph& entry) { return std::ranges::all_of(entry.weights, &Integer::is_zero); });
  if (graphs.empty()) return;
  const SearchPlan plan = embedder_.plan(skeleton, ends);
  VertexSet labelled = channels_.inverse.value_or(Detail::total) == Detail::total ? 0 : below(skeleton.vertices);
  if (ends) labelled = bit(ends->first + ends->second - plan.levels.front().vertex);
  const PatternLayout layout(colours_ == 1 ? std::vector{below(skeleton.size)} : edge_classes(graphs, skeleton.size),
                             colours_, labelled, ends ? channels_.pair_orbits.size() : orbits_);

  std::vector<Entry> entries;
  for (WeightedGraph& weighted : graphs) {
    // With one colour, all multigraphs give the same monomial.
    if (colours_ > 1 || entries.empty()) {
      Entry& entry = entries.emplace_back(Entry{{}, std::vector<Integer>(weighted.weights.size())});
      for (int edge = 0; edge < skeleton.size; ++edge) {
        entry.repeated_edges.insert(entry.repeated_edges.end(), weighted.graph.edges[edge].count - 1, edge);
      }
    }
    const Integer orderings = multinomial(weighted.graph);
    for (std::size_t i = 0; i < weighted.weights.size(); ++i)
      entries.back().weights[i].add_product(weighted.weights[i], orderings);
  }

  // A skeleton has at most n + 1 vertices, so its automorphisms divide (n+1)!.
  const Integer factor =
      Integer(factorials[order_ + 1] / count_automorphisms(skeleton)) * plan.broken_automorphisms * equivalents;
  embedder_.count(plan, layout, channels_.pair_orbits, slice, [&](const Pattern& pattern, std::uint64_t maps) {
    add_pattern(skeleton, layout, entries, pattern, factor * maps);
  });
}

void LatticeSums::add_pattern(const Multigraph& skeleton, const PatternLayout& layout,
                              const std::vector<Entry>& entries, const Pattern& pattern, const Integer& maps) {
  std::array<std::uint32_t, 1 + triangle_size(max_vertices)> channels;
  std::size_t size = 0;
  if (channels_.free_energy) channels[size++] = 0;
  if (channels_.inverse == Detail::total) channels[size++] = 1;
  PerVertex<std::uint32_t> labels;
  for (const int vertex : Members(layout.labelled())) {
    labels[vertex] = layout.label(pattern, vertex);
    if (channels_.inverse != Detail::matrix) channels[size++] = 1 + labels[vertex];
    for (int other = 0; channels_.inverse == Detail::matrix && other <= vertex; ++other) {
      channels[size++] = 1 + labels[vertex] * orbits_ + labels[other];
    }
  }

  const EdgeColours colours = layout.colours(pattern);
  std::uint32_t simple = 0;
  for (int edge = 0; edge < skeleton.size; ++edge) simple = times(simple, colours[edge]);
  for (const Entry& entry : entries) {
    std::uint32_t monomial = simple;
    for (const int edge : entry.repeated_edges) monomial = times(monomial, colours[edge]);
    for (std::size_t i = 0; i < size; ++i) sum(monomial, channels[i]).add_product(entry.weights[i], maps);
  }
}

Term LatticeSums::term_of(std::uint32_t monomial, std::uint32_t channel) const {
  Term term = monomials_[monomial];
  if (channel == 0) {
    term.first = Term::free_energy;
  } else if (channels_.inverse == Detail::matrix) {
    term.first = static_cast<std::int32_t>((channel - 1) / orbits_);
    term.second = static_cast<std::int32_t>((channel - 1) % orbits_);
  } else if (channels_.inverse != Detail::total) {
    term.first = static_cast<std::int32_t>(channel - 1);
  }
  return term;
}

void LatticeSums::write(const Scale& scale, Table& rows) const {
  const auto write_sum = [&](std::uint32_t monomial, std::uint32_t channel, const Integer& value) {
    if (value.is_zero()) return;
    Term term = term_of(monomial, channel);
    for (const Integer& digit : scale.digits(value)) {
      write_term(rows, term, digit);
      ++term.powers[0];
    }
  };
  for (std::size_t i = 0; i < dense_sums_.size(); ++i)
    write_sum(i / dense_channels_, i % dense_channels_, dense_sums_[i]);
  for (const auto& [key, value] : sparse_sums_) write_sum(key >> 32, static_cast<std::uint32_t>(key), value);
}

}  // namespace lcse
