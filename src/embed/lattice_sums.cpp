#include "embed/lattice_sums.hpp"

#include <algorithm>

#include "reduce/splits.hpp"

namespace lcse {
namespace {

std::uint32_t count_channels(const Channels& channels, std::uint32_t orbits) {
  if (!channels.pair_orbits.empty()) return Tally::any_channels;
  return 1 + (channels.inverse == Detail::matrix ? orbits * orbits : channels.inverse == Detail::rows ? orbits : 1);
}

/// The repeats among a set of edges, which are renumbered in their order.
std::vector<std::uint8_t> repeats_of(const Multigraph& graph, std::uint32_t edges) {
  std::vector<std::uint8_t> repeats;
  int number = 0;
  for (const int edge : Members(edges)) repeats.insert(repeats.end(), graph.edges[edge].count - 1, number++);
  return repeats;
}

std::vector<std::uint32_t> restricted(const std::vector<std::uint32_t>& classes, std::uint32_t edges) {
  std::vector<std::uint32_t> result;
  for (const std::uint32_t whole : classes) {
    std::uint32_t part = 0;
    for (const int edge : Members(whole & edges)) part |= bit(count_of(edges & below(edge)));
    if (part != 0) result.push_back(part);
  }
  return result;
}

}  // namespace

LatticeSums::LatticeSums(const Embedder& embedder, const Channels& channels, int order)
    : embedder_(embedder),
      channels_(channels),
      order_(order),
      orbits_(embedder.lattice().symmetry().orbit_sizes.size()),
      monomials_(embedder.colours()),
      skeleton_sums_(count_channels(channels, orbits_)),
      sums_(count_channels(channels, orbits_)) {}

/// The classes of edges whose multiplicities can be exchanged without changing any weight.
std::vector<std::uint32_t> LatticeSums::edge_classes(const Multigraph& skeleton,
                                                     const SkeletonWeights& weighting) const {
  if (embedder_.colours() == 1) return {below(skeleton.size)};
  FlatMap<Multiplicities, const WeightedGraph*> index;
  for (const WeightedGraph& entry : weighting.graphs) index[multiplicities_of(entry.graph)] = &entry;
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
  for (int edge = 0; edge < skeleton.size; ++edge) {
    const auto same =
        std::ranges::find_if(classes, [&](std::uint32_t set) { return are_exchangeable(std::countr_zero(set), edge); });
    (same == classes.end() ? classes.emplace_back() : *same) |= bit(edge);
  }
  return classes;
}

template <class Visitor>
void LatticeSums::for_each_monomial(int edges, const EdgeColours& colours, const std::vector<Repeats>& repeats,
                                    Visitor visit) {
  std::uint32_t simple = 0;
  for (int edge = 0; edge < edges; ++edge) simple = monomials_.times(simple, colours[edge]);
  for (std::size_t index = 0; index < repeats.size(); ++index) {
    std::uint32_t monomial = simple;
    for (const int edge : repeats[index]) monomial = monomials_.times(monomial, colours[edge]);
    visit(index, monomial);
  }
}

void LatticeSums::add(const Multigraph& skeleton, Ends ends, SkeletonWeights weighting, Slice slice) {
  weighting.simplify();
  if (weighting.graphs.empty()) return;
  const SearchPlan plan = embedder_.plan({skeleton, ends});
  VertexSet labelled = channels_.labels_sites() ? below(skeleton.vertices) : 0;
  if (ends) labelled = bit(ends->first + ends->second - plan.levels.front().vertex);
  const PatternLayout layout(edge_classes(skeleton, weighting), embedder_.colours(), labelled,
                             ends ? channels_.pair_orbits.size() : orbits_);
  std::vector<Repeats> repeats;
  for (const WeightedGraph& entry : weighting.graphs) repeats.push_back(repeats_of(entry.graph, below(skeleton.size)));

  embedder_.count(plan, layout, channels_.pair_orbits, slice, [&](const Pattern& pattern, std::uint64_t number) {
    std::array<std::uint32_t, 1 + triangle_size(max_vertices)> channels;
    std::size_t size = 0;
    if (channels_.free_energy) channels[size++] = 0;
    if (channels_.inverse == Detail::total) channels[size++] = 1;
    PerVertex<std::uint32_t> labels;
    for (const int vertex : Members(labelled)) {
      labels[vertex] = layout.label(pattern, vertex);
      if (channels_.inverse != Detail::matrix) channels[size++] = 1 + labels[vertex];
      for (int other = 0; channels_.inverse == Detail::matrix && other <= vertex; ++other) {
        channels[size++] = 1 + labels[vertex] * orbits_ + labels[other];
      }
    }
    const Integer maps = number;
    for_each_monomial(skeleton.size, layout.colours(pattern), repeats, [&](std::size_t graph, std::uint32_t monomial) {
      skeleton_sums_.add(monomial, channels.data(), weighting.graphs[graph].weights, maps);
    });
  });
  close_skeleton(weighting.factor * plan.broken_automorphisms);
}

template <class Visitor>
Int128 LatticeSums::search_piece(const Piece& piece, int span, const std::vector<std::uint32_t>& classes,
                                 bool symmetric, const PairLabels& labels, Slice slice, Visitor visit) const {
  const SearchPlan plan = embedder_.plan({piece.skeleton, piece.ends, span, symmetric});
  const bool reversed = plan.levels.front().vertex != piece.ends.first;
  const int far_end = reversed ? piece.ends.first : piece.ends.second;
  const PatternLayout layout(restricted(classes, piece.edges), embedder_.colours(), bit(far_end), labels.count(span));
  embedder_.count(plan, layout, labels.within(span, reversed), slice, [&](const Pattern& pattern, std::uint64_t maps) {
    if (const std::uint32_t label = layout.label(pattern, far_end))
      visit(label, layout.colours(pattern), Integer(maps));
  });
  return plan.broken_automorphisms;
}

// A place is the label of the ends together with one of the ways in which the multigraphs differ on the small piece.
void LatticeSums::add(const Multigraph& skeleton, const Cut& cut, const PairLabels& labels, SkeletonWeights weighting,
                      Slice slice) {
  weighting.simplify();
  if (weighting.graphs.empty()) return;
  const std::vector<std::uint32_t> classes = edge_classes(skeleton, weighting);
  const int span = std::min(cut.small.span, cut.large.span);
  std::vector<Repeats> small_repeats;
  std::vector<Repeats> large_repeats;
  std::vector<std::uint32_t> small_index;
  for (const WeightedGraph& entry : weighting.graphs) {
    large_repeats.push_back(repeats_of(entry.graph, cut.large.edges));
    const Repeats repeats = repeats_of(entry.graph, cut.small.edges);
    small_index.push_back(std::ranges::find(small_repeats, repeats) - small_repeats.begin());
    if (small_index.back() == small_repeats.size()) small_repeats.push_back(repeats);
  }
  const auto ways = static_cast<std::uint32_t>(small_repeats.size());

  Tally tally(Tally::any_channels);
  search_piece(cut.small, span, classes, false, labels, {},
               [&](std::uint32_t label, const EdgeColours& colours, const Integer& maps) {
                 for_each_monomial(cut.small.skeleton.size, colours, small_repeats,
                                   [&](std::size_t way, std::uint32_t monomial) {
                                     tally.add(monomial, label * ways + way, 1, maps);
                                   });
               });
  std::vector<std::vector<std::pair<std::uint32_t, Integer>>> completions(std::size_t{labels.count(span)} * ways);
  tally.drain([&](std::uint32_t monomial, std::uint32_t place, const Integer& maps) {
    completions[place].emplace_back(monomial, maps.divided_exactly(labels.pairs_with(place / ways)));
  });

  const std::uint32_t first_channel = channels_.free_energy ? 0 : 1;
  const Int128 broken = search_piece(
      cut.large, span, classes, weighting.symmetric, labels, slice,
      [&](std::uint32_t label, const EdgeColours& colours, const Integer& maps) {
        if (completions[std::size_t{label} * ways].empty()) return;
        for_each_monomial(
            cut.large.skeleton.size, colours, large_repeats, [&](std::size_t graph, std::uint32_t monomial) {
              const std::uint32_t channel = 2 * (label * ways + small_index[graph]) + first_channel;
              tally.add(monomial, std::array{channel, channel + 1}.data(), weighting.graphs[graph].weights, maps);
            });
      });
  tally.drain([&](std::uint32_t monomial, std::uint32_t channel, const Integer& sum) {
    for (const auto& [rest, maps] : completions[channel / 2]) {
      skeleton_sums_.add(monomials_.product(monomial, rest), channel % 2, sum, maps);
    }
  });
  close_skeleton(weighting.factor * broken);
}

void LatticeSums::close_skeleton(const Integer& factor) {
  skeleton_sums_.drain([&](std::uint32_t monomial, std::uint32_t channel, const Integer& sum) {
    sums_.add(embedder_.colours() == 1 ? 0 : monomial, channel, sum, factor);
  });
}

Term LatticeSums::term_of(std::uint32_t monomial, std::uint32_t channel) const {
  Term term = monomials_[monomial];
  if (embedder_.colours() == 1) term.powers[1] = order_;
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

void LatticeSums::write(Table& rows) {
  sums_.drain([&](std::uint32_t monomial, std::uint32_t channel, const Integer& sum) {
    write_term(rows, term_of(monomial, channel), sum);
  });
}

}  // namespace lcse
