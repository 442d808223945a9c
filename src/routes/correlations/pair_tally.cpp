// Weights are cut into limbs of 64 bits, which are summed apart in 128 bits and put together when a skeleton is done.
// A sum gains less than 2^64 for each map, multigraph and pair of vertices, and the number of those is checked.
#include "routes/correlations/pair_tally.hpp"

#include <algorithm>

#include "embed/walker.hpp"
#include "reduce/response.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// Classes of edges whose colours can be exchanged without changing any monomial.
std::vector<std::uint32_t> equally_repeated(const Multigraph& skeleton, const std::vector<WeightedGraph>& graphs) {
  std::vector<std::uint32_t> classes;
  for (int edge = 0; edge < skeleton.size; ++edge) {
    const auto same = std::ranges::find_if(classes, [&](std::uint32_t set) {
      return std::ranges::all_of(graphs, [&](const WeightedGraph& entry) {
        return entry.graph.edges[edge].count == entry.graph.edges[std::countr_zero(set)].count;
      });
    });
    (same == classes.end() ? classes.emplace_back() : *same) |= bit(edge);
  }
  return classes;
}

}  // namespace

/// Takes the maps of one skeleton from a Walker. A row has the sums of one monomial, and a lane one limb of a channel.
class PairTally::Sink {
 public:
  using Key = Pattern;
  static Key key(const Pattern& pattern) { return pattern; }
  static bool is_done() { return false; }

  Sink(PairTally& tally, const Multigraph& skeleton, const std::vector<VertexSpins>& all_spins,
       const std::vector<WeightedGraph>& graphs)
      : tally_(tally),
        lattice_(tally.embedder_.lattice()),
        all_spins_(all_spins),
        graphs_(graphs),
        vertices_(skeleton.vertices),
        plan_({skeleton}, 1, tally.gains_),
        layout_(equally_repeated(skeleton, graphs), tally.embedder_.colours(),
                all_spins.size() > 1 ? below(skeleton.vertices) : 0, lattice_.symmetry().orbit_sizes.size()) {
    cut_into_limbs();
    placed_.fill(std::numeric_limits<SiteCode>::min());
  }

  /// Adds the maps of one slice to the tally, each times `factor`.
  void search(Slice slice, const Integer& factor) {
    Walker walker(lattice_, plan_, layout_, {}, slice, *this);
    codes_ = walker.codes().data();
    walker.run();
    ensure((maps_ * graphs_.size() * triangle_size(vertices_)) >> 63 == 0, "the sums of one search fit in 128 bits");
    const Integer each = factor * plan_.broken_automorphisms;
    for (const auto& [monomial, first] : rows_) {
      for (std::uint32_t place = 0; place < tally_.orbits_.size() * tally_.channels_; ++place) {
        const Int128* limbs = &sums_[first + place * limbs_];
        if (std::all_of(limbs, limbs + limbs_, [](Int128 limb) { return limb == 0; })) continue;
        Integer sum = limbs[limbs_ - 1];
        for (std::size_t limb = limbs_ - 1; limb-- > 0;) (sum = sum * (Int128{1} << 64)) += limbs[limb];
        tally_.sums_.add(static_cast<std::uint32_t>(monomial), place, sum, each);
      }
    }
  }

  /// Takes the map that the walker has just completed, which stands for `maps` of them.
  void add(const Pattern& pattern, std::uint64_t maps) {
    maps_ += maps;
    locate_pairs();
    const auto [begin, end] = shares_of(pattern);
    const auto pairs = static_cast<std::size_t>(triangle_size(vertices_));
    for (std::size_t share = begin; share < end; ++share) {
      Int128* row = &sums_[share_rows_[share]];
      const Int128* weights = &share_weights_[share * pairs * lanes_];
      if (lanes_ == 1) {
        for (std::size_t pair = 0; pair < pairs; ++pair) row[places_[pair]] += weights[pair] * maps;
        continue;
      }
      for (std::size_t pair = 0; pair < pairs; ++pair) {
        for (std::size_t lane = 0; lane < lanes_; ++lane) row[places_[pair] + lane] += *weights++ * maps;
      }
    }
  }

 private:
  using Range = std::pair<std::size_t, std::size_t>;

  /// Also renumbers the pairs by the levels of the search.
  void cut_into_limbs() {
    std::size_t bits = 0;
    for (const WeightedGraph& entry : graphs_) {
      for (const Integer& weight : entry.weights) bits = std::max(bits, weight.bits());
    }
    limbs_ = bits / 64 + 1;
    lanes_ = limbs_ * tally_.channels_;
    std::vector<std::uint64_t> words(limbs_);
    const auto append = [&](const Integer& weight) {
      weight.write_twos_complement({reinterpret_cast<char*>(words.data()), sizeof(words[0]) * limbs_});
      weights_.insert(weights_.end(), words.begin(), words.end() - 1);
      weights_.push_back(static_cast<std::int64_t>(words.back()));
    };
    weights_.reserve(graphs_.size() * graphs_.front().weights.size() * limbs_);
    for (std::size_t spins = 0; spins < all_spins_.size(); ++spins) {
      for (const WeightedGraph& entry : graphs_) {
        for (int later = 0; later < vertices_; ++later) {
          for (int earlier = 0; earlier <= later; ++earlier) {
            const std::size_t pair = spins * triangle_size(vertices_) +
                                     triangle_index(plan_.levels[later].vertex, plan_.levels[earlier].vertex);
            std::for_each_n(&entry.weights[pair * tally_.channels_], tally_.channels_, append);
          }
        }
      }
    }
  }

  /// Finds the orbits of the pairs with a vertex that has moved since the last map.
  void locate_pairs() {
    int level = 0;
    while (level < vertices_ && placed_[level] == codes_[level]) ++level;
    for (std::size_t* place = &places_[triangle_size(level)]; level < vertices_; ++level) {
      const SiteCode code = placed_[level] = codes_[level];
      for (int earlier = 0; earlier <= level; ++earlier) {
        *place++ = tally_.orbits_.of(lattice_.pair_of(code, placed_[earlier])) * lanes_;
      }
    }
  }

  /// On one pattern of colours, the weights of the multigraphs that give the same monomial add up to a share. A path
  /// with the multiplicities (2, 3) and (3, 2) has one share on two bonds J1, and two on a J1 and a J2.
  Range shares_of(const Pattern& pattern) {
    constexpr std::size_t most_remembered = 1 << 18;
    if (const Range* known = shares_.find(pattern)) return *known;
    if (share_weights_.size() > most_remembered) {
      shares_.clear();
      share_rows_.clear();
      share_weights_.clear();
    }
    const std::size_t begin = share_rows_.size();
    const std::size_t width = triangle_size(vertices_) * lanes_;
    const EdgeColours colours = layout_.colours(pattern);
    const Int128* weights = &weights_[present_spins() * graphs_.size() * width];
    std::uint32_t simple = 0;
    for (int edge = 0; edge < graphs_.front().graph.size; ++edge)
      simple = tally_.monomials_.times(simple, colours[edge]);
    for (const WeightedGraph& entry : graphs_) {
      std::uint32_t monomial = simple;
      for (int edge = 0; edge < entry.graph.size; ++edge) {
        for (int n = entry.graph.edges[edge].count; n > 1; --n)
          monomial = tally_.monomials_.times(monomial, colours[edge]);
      }
      const std::size_t row = row_of(monomial);
      std::size_t share = begin;
      while (share < share_rows_.size() && share_rows_[share] != row) ++share;
      if (share == share_rows_.size()) {
        share_rows_.push_back(row);
        share_weights_.insert(share_weights_.end(), weights, weights + width);
      } else {
        for (std::size_t i = 0; i < width; ++i) share_weights_[share * width + i] += weights[i];
      }
      weights += width;
    }
    return shares_[pattern] = {begin, share_rows_.size()};
  }

  [[nodiscard]] std::size_t present_spins() const {
    VertexSpins spins{};
    for (int level = 0; level < vertices_; ++level) {
      spins[plan_.levels[level].vertex] = tally_.site_spins_[lattice_.site_of(codes_[level])];
    }
    return std::ranges::lower_bound(all_spins_, spins) - all_spins_.begin();
  }

  std::size_t row_of(std::uint64_t monomial) {
    if (const std::size_t* known = rows_.find(monomial)) return *known;
    const std::size_t first = rows_[monomial] = sums_.size();
    sums_.resize(first + tally_.orbits_.size() * lanes_);
    return first;
  }

  PairTally& tally_;
  const Neighbourhood& lattice_;
  const std::vector<VertexSpins>& all_spins_;
  const std::vector<WeightedGraph>& graphs_;
  int vertices_;
  SearchPlan plan_;
  PatternLayout layout_;
  std::size_t limbs_ = 1;
  std::size_t lanes_ = 1;        // channels times limbs
  std::vector<Int128> weights_;  // by spins, graph, pair and lane

  const SiteCode* codes_ = nullptr;  // the walker's, by level
  PerVertex<SiteCode> placed_{};
  UInt128 maps_ = 0;
  std::array<std::size_t, triangle_size(max_vertices)> places_{};  // of each pair within a row

  FlatMap<Pattern, Range> shares_;
  std::vector<std::size_t> share_rows_;
  std::vector<Int128> share_weights_;  // by share, pair and lane

  FlatMap<std::uint64_t, std::size_t> rows_;  // where the sums of each monomial start
  std::vector<Int128> sums_;                  // by row, orbit and lane
};

void PairTally::add(const Multigraph& skeleton, const std::vector<VertexSpins>& all_spins, SkeletonWeights weighting,
                    Slice slice) {
  weighting.simplify();
  if (!weighting.graphs.empty()) Sink(*this, skeleton, all_spins, weighting.graphs).search(slice, weighting.factor);
}

void PairTally::write(Table& rows) {
  // With one colour a skeleton stands for all its multigraphs, and has too few edges.
  Terms terms;
  sums_.drain([&](std::uint32_t monomial, std::uint32_t place, const Integer& sum) {
    Term term = monomials_[monomial];
    if (embedder_.colours() == 1) term.powers[1] = order_;
    term.first = static_cast<std::int32_t>(place / channels_);
    term.second = static_cast<std::int32_t>(place % channels_);
    terms[term] += sum;
  });
  for (const auto& [term, sum] : terms) write_term(rows, term, sum);
}

}  // namespace lcse
