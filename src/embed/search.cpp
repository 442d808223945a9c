#include "embed/search.hpp"

#include <utility>

#include "embed/walker.hpp"
#include "graphs/topology.hpp"

namespace lcse {
namespace {

struct OneWord {
  using Key = std::uint64_t;
  static Key key(const Pattern& pattern) { return pattern.words[0]; }
  static Pattern pattern(Key key) { return {{key}}; }
  static std::uint64_t hash(Key key) { return key * 0x9e3779b97f4a7c15; }
  static bool is_done() { return false; }
};

struct AllWords {
  using Key = Pattern;
  static Key key(const Pattern& pattern) { return pattern; }
  static Pattern pattern(const Key& key) { return key; }
  static std::uint64_t hash(const Key& key) {
    std::uint64_t hash = 0;
    for (const std::uint64_t word : key.words) hash = OneWord::hash(hash ^ hash >> 29 ^ word);
    return hash;
  }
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

/// Merges equal patterns as far as a small table allows: a pattern that finds its slot taken has the other reported.
/// That needs no branch, and stays in the cache.
template <class Words>
class SparseCounts : public Words {
 public:
  using Key = typename Words::Key;

  SparseCounts(int bits, const PatternVisitor& visit)
      : shift_(64 - bits), slots_(std::size_t{1} << bits), visit_(visit) {}
  void add(const Key& key, std::uint64_t maps) {
    waiting_[waiting_count_] = {key, maps};
    waiting_count_ += maps != 0 ? 1 : 0;
    if (waiting_count_ == waiting_.size()) merge();
  }
  void report() {
    merge();
    std::erase_if(slots_, [](const Count& count) { return count.maps == 0; });
    for (const Count& count : slots_) visit_(Words::pattern(count.key), count.maps);
  }

 private:
  struct Count {
    Key key{};
    std::uint64_t maps = 0;
  };

  void merge() {
    std::size_t evicted = 0;
    Count* const slots = slots_.data();
    const int shift = shift_;
    for (std::size_t i = 0, end = std::exchange(waiting_count_, 0); i < end; ++i) {
      const Count added = waiting_[i];
      Count& slot = slots[Words::hash(added.key) >> shift];
      const Count held = waiting_[evicted] = slot;
      const std::uint64_t kept = held.maps & -static_cast<std::uint64_t>(held.key == added.key);
      evicted += kept != held.maps ? 1 : 0;
      slot = {added.key, added.maps + kept};
    }
    for (std::size_t i = 0; i < evicted; ++i) visit_(Words::pattern(waiting_[i].key), waiting_[i].maps);
  }

  int shift_;
  std::vector<Count> slots_;
  std::array<Count, 256> waiting_;
  std::uint32_t waiting_count_ = 0;
  const PatternVisitor& visit_;
};

bool has_odd_cycle(const Multigraph& skeleton) {
  const auto depth = distances(skeleton)[0];
  return std::ranges::any_of(skeleton, [&](Edge edge) { return depth[edge.from] == depth[edge.to]; });
}

}  // namespace

Embedder::Embedder(const Neighbourhood& lattice) : lattice_(lattice), gains_(symmetry_gains(lattice)) {}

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
  // A long table is worth clearing and scanning only for a search with many maps.
  const auto maps_bits = static_cast<int>(std::bit_width(estimates_(plan.skeleton)));
  if (layout.bits() <= std::clamp(maps_bits + 1, 10, 18)) return search(DenseCounts(layout.bits(), visit));
  const int table_bits = std::clamp(maps_bits - 3, 8, 15);
  if (layout.bits() <= 64) return search(SparseCounts<OneWord>(table_bits, visit));
  search(SparseCounts<AllWords>(table_bits - 2, visit));
}

}  // namespace lcse
