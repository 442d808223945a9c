#include "embed/lattice_sums.hpp"

namespace lcse {
namespace {

/// A search hands over its patterns when it holds so many.
constexpr std::size_t most_patterns = 1 << 19;

Summands list_summands(const SkeletonWeights& weighting, const Channels& channels, const PieceFeatures& large,
                       const PieceFeatures* small) {
  Summands summands;
  for (const WeightedGraph& entry : weighting.graphs) {
    for (int weight = 0; weight < std::ssize(entry.weights); ++weight) {
      if (entry.weights[weight].is_zero()) continue;
      summands[small != nullptr ? small->features(entry.graph, weight) : Features()].push_back(
          {large.features(entry.graph, weight), channels.free_energy && weight == 0, &entry.weights[weight]});
    }
  }
  return summands;
}

/// The search of one piece. It starts at one end, and the label of the other end is the separation.
class PieceSearch {
 public:
  PieceSearch(const Embedder& embedder, const Target& target, const Piece& piece, const PieceFeatures& needs,
              const PairLabels& labels)
      : plan(embedder.plan(target)),
        reversed(plan.levels.front().vertex != piece.ends.first),
        far_end(reversed ? piece.ends.first : piece.ends.second),
        found(needs,
              PatternLayout(needs.classes(), embedder.colours(), bit(far_end), labels.count(target.span),
                            needs.with_orbit(), embedder.lattice().symmetry().orbit_sizes.size()),
              labels.count(target.span)),
        embedder_(embedder),
        labels_(labels.within(target.span, reversed)) {}

  /// Calls visit(pattern, separation, maps) for the maps whose ends lie near enough for both pieces.
  template <class Visitor>
  void run(Slice slice, Visitor visit) const {
    embedder_.count(plan, found.layout, labels_, slice, [&](const Pattern& pattern, std::uint64_t maps) {
      if (const std::uint32_t separation = found.layout.label(pattern, far_end)) visit(pattern, separation, maps);
    });
  }

  SearchPlan plan;
  bool reversed;
  int far_end;
  PieceMaps found;

 private:
  const Embedder& embedder_;
  std::span<const std::uint32_t> labels_;
};

}  // namespace

LatticeSums::LatticeSums(const Embedder& embedder, const Channels& channels, int order)
    : embedder_(embedder),
      channels_(channels),
      orbits_(embedder.lattice().symmetry().orbit_sizes.size()),
      codes_(embedder.colours(), order, channels, orbits_) {}

void LatticeSums::add(const Multigraph& skeleton, SkeletonWeights weighting, Slice slice) {
  weighting.simplify();
  if (weighting.graphs.empty()) return;
  const PieceFeatures needs(weighting.graphs, channels_, below(skeleton.size), below(skeleton.vertices));
  const Summands summands = list_summands(weighting, channels_, needs, nullptr);
  const SearchPlan plan = embedder_.plan({skeleton});
  const Integer factor = weighting.factor * plan.broken_automorphisms;
  PieceMaps found(needs, PatternLayout(needs.classes(), embedder_.colours(), 0, 1, needs.with_orbit(), orbits_), 1);
  embedder_.count(plan, found.layout, {}, slice, [&](const Pattern& pattern, std::uint64_t maps) {
    found.add(pattern, 0, maps);
    if (found.size() == most_patterns) take(found, nullptr, summands, factor);
  });
  take(found, nullptr, summands, factor);
}

void LatticeSums::add(const Multigraph& skeleton, const Cut& cut, const PairLabels& labels, SkeletonWeights weighting,
                      Slice slice) {
  weighting.simplify();
  if (weighting.graphs.empty()) return;
  const PieceFeatures small_needs(weighting.graphs, channels_, cut.small.edges, cut.small.inner);
  const PieceFeatures large_needs(weighting.graphs, channels_, cut.large.edges,
                                  below(skeleton.vertices) & ~cut.small.inner);
  const Summands summands = list_summands(weighting, channels_, large_needs, &small_needs);
  const int span = std::min(cut.small.span, cut.large.span);

  PieceSearch small(embedder_, {cut.small.skeleton, cut.small.ends, span, false}, cut.small, small_needs, labels);
  small.run({}, [&](const Pattern& pattern, std::uint32_t separation, std::uint64_t maps) {
    small.found.add(pattern, separation, maps);
  });
  small.found.sort_by_separation();
  const SmallSide side{small.found, labels};

  PieceSearch large(embedder_, {cut.large.skeleton, cut.large.ends, span, weighting.symmetric}, cut.large, large_needs,
                    labels);
  const Integer factor = weighting.factor * large.plan.broken_automorphisms;
  large.run(slice, [&](const Pattern& pattern, std::uint32_t separation, std::uint64_t maps) {
    if (small.found.first(separation) == small.found.first(separation + 1)) return;
    large.found.add(pattern, separation, maps);
    if (large.found.size() == most_patterns) take(large.found, &side, summands, factor);
  });
  take(large.found, &side, summands, factor);
}

void LatticeSums::take(PieceMaps& found, const SmallSide* small, const Summands& summands, const Integer& factor) {
  found.sort_by_separation();
  sum_patterns(codes_, summands, found, small,
               [&](const WideCode& code, const Integer& sum) { sums_[code].add_product(sum, factor); });
  found.clear();
}

void LatticeSums::write(Table& rows) const {
  for (const auto& [code, sum] : sums_) write_term(rows, codes_.term(code), sum);
}

}  // namespace lcse
