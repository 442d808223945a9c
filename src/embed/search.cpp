#include "embed/search.hpp"

#include "embed/walker.hpp"
#include "graphs/topology.hpp"
#include "support/flat_map.hpp"

namespace lcse {
namespace {

struct OneWord {
  using Key = std::uint64_t;
  static Key key(const Pattern& pattern) { return pattern.words[0]; }
  static Pattern pattern(Key key) { return {{key}}; }
  static bool is_done() { return false; }
};

struct AllWords {
  using Key = Pattern;
  static Key key(const Pattern& pattern) { return pattern; }
  static Pattern pattern(const Key& key) { return key; }
  static bool is_done() { return false; }
};

struct AnyMap : OneWord {
  bool found = false;
  void add(Key /*key*/, std::uint64_t maps) { found |= maps != 0; }
  [[nodiscard]] bool is_done() const { return found; }
};

class DenseCounts : public OneWord {
 public:
  DenseCounts(int bits, const PatternVisitor& visit) : counts_(std::size_t{1} << bits), visit_(visit) {}
  void add(Key key, std::uint64_t maps) { counts_[key] += maps; }
  void report() const {
    for (Key key = 0; key < counts_.size(); ++key) {
      if (counts_[key] != 0) visit_(pattern(key), counts_[key]);
    }
  }

 private:
  // Not the type of the walker's own counters, so that the compiler knows that adding here leaves those alone.
  std::vector<unsigned long long> counts_;
  const PatternVisitor& visit_;
};

template <class Words>
class SparseCounts : public Words {
 public:
  explicit SparseCounts(const PatternVisitor& visit) : visit_(visit) {}
  void add(const typename Words::Key& key, std::uint64_t maps) {
    if (maps == 0) return;
    counts_[key] += maps;
    if (counts_.size() == capacity) report();
  }
  void report() {
    for (const auto& [key, maps] : counts_) visit_(Words::pattern(key), maps);
    counts_.clear();
  }

 private:
  static constexpr std::size_t capacity = 1 << 16;
  FlatMap<typename Words::Key, std::uint64_t> counts_;
  const PatternVisitor& visit_;
};

bool has_odd_cycle(const Multigraph& skeleton) {
  const auto depth = distances(skeleton)[0];
  return std::ranges::any_of(skeleton, [&](Edge edge) { return depth[edge.from] == depth[edge.to]; });
}

}  // namespace

Embedder::Embedder(const Neighbourhood& lattice) : lattice_(lattice), gains_(symmetry_gains(lattice)) {
  // Each vertex multiplies the maps by about the coordination number, and each cycle that must close divides them.
  const Adjacency& adjacency = lattice_.adjacency();
  const int branching = static_cast<int>(adjacency.darts.size()) / adjacency.sites() - 1;
  mpz_class tree = mpz_class(adjacency.sites()) * 16;
  for (int vertices = 1; vertices < max_vertices; ++vertices, tree *= std::max(branching, 1)) {
    mpz_class maps = tree / std::ranges::max(gains_);
    for (int edges = vertices - 1; edges <= max_edges; ++edges, maps /= std::max(branching, 4)) {
      efforts_[vertices][edges] = maps.fits_ulong_p() ? maps.get_ui() : std::numeric_limits<std::uint64_t>::max();
    }
  }
}

bool Embedder::may_fit(const Multigraph& skeleton) const {
  return std::ranges::max(skeleton.degrees()) <= lattice_.adjacency().max_neighbours() &&
         !(lattice_.is_bipartite() && has_odd_cycle(skeleton));
}

bool Embedder::fits(const Multigraph& skeleton) const {
  if (!may_fit(skeleton)) return false;
  const PatternLayout layout({below(skeleton.size)}, colours(), 0, 1);
  AnyMap any;
  Walker(lattice_, plan({skeleton}), layout, {}, {}, any).run();
  return any.found;
}

void Embedder::count(const SearchPlan& plan, const PatternLayout& layout, std::span<const std::uint32_t> labels,
                     Slice slice, const PatternVisitor& visit) const {
  const auto search = [&](auto sink) {
    Walker(lattice_, plan, layout, labels, slice, sink).run();
    sink.report();
  };
  // A long array is worth clearing and scanning only for a search that was big enough to cut.
  if (layout.bits() <= (slice.count > 1 ? 20 : 12)) return search(DenseCounts(layout.bits(), visit));
  if (layout.bits() <= 64) return search(SparseCounts<OneWord>(visit));
  search(SparseCounts<AllWords>(visit));
}

}  // namespace lcse
