// Think of each operator as acting at its own time in [0, 1]: the average over orderings is the integral of a sign for
// each anticommuting pair. The trace is cyclic, so any one operator may be held at time 0. Hence the integral is a
// product over the biconnected parts of the graph of anticommuting pairs, each with one operator held, and only these
// parts go to the kernel.
#include "weights/ordering_sums.hpp"

#include <algorithm>
#include <span>

#include "algebra/combinatorics.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// The counts of orderings of all sets of up to `max_size` operators, by the bits of their anticommuting pairs.
class SmallCounts {
 public:
  static constexpr int max_size = 4;

  static int count(const Anticommutation& rows, int size) {
    static const SmallCounts table;
    unsigned pairs = 0;
    for (int op = 1; op < size; ++op) pairs |= (rows[op] & below(op)) << first_pair(op);
    return table.counts_[size][pairs];
  }

 private:
  static constexpr int first_pair(int op) { return op * (op - 1) / 2; }

  SmallCounts() {
    for (int size = 1; size <= max_size; ++size) {
      for (unsigned pairs = 0; pairs < bit(first_pair(size)); ++pairs) {
        Anticommutation rows{};
        for (int op = 1; op < size; ++op) {
          rows[op] = pairs >> first_pair(op) & below(op);
          for (const int earlier : Members(rows[op])) rows[earlier] |= bit(op);
        }
        counts_[size].push_back(static_cast<int>(count_orderings(rows, size)));
      }
    }
  }

  std::array<std::vector<int>, max_size + 1> counts_;
};
static_assert(SmallCounts::max_size + 1 >= simd_min_size);

/// The biconnected parts of the graph of anticommuting pairs, each without the operator that is held at time 0.
class Parts {
 public:
  /// `first` is held in its own parts.
  Parts(const Anticommutation& rows, int size, int first) : rows_(rows) {
    explore(first);
    while (visited_ != below(size)) explore(std::countr_one(visited_));
  }

  int count = 0;
  std::array<OperatorSet, max_edges> sets;
  OperatorSet reversed = 0;  // its parity is the sign from moving the held operators to the front

 private:
  OperatorSet explore(int op) {
    const OperatorSet earlier = visited_;
    visited_ |= bit(op);
    OperatorSet reached = rows_[op];
    while (const OperatorSet fresh = rows_[op] & ~visited_) {
      const OperatorSet before = visited_;
      const OperatorSet reached_below = explore(std::countr_zero(fresh));
      reached |= reached_below;
      if ((reached_below & earlier) != 0) continue;
      const OperatorSet part = visited_ & ~before & ~assigned_;
      assigned_ |= part;
      sets[count++] = part;
      reversed ^= part & rows_[op] & below(op);
    }
    return reached;
  }

  const Anticommutation& rows_;
  OperatorSet visited_ = 0;
  OperatorSet assigned_ = 0;
};

bool has_odd_pairs(const Anticommutation& rows, OperatorSet part) {
  OperatorSet pairs = 0;
  for (const int op : Members(part)) pairs ^= rows[op] & below(op);
  return is_odd(pairs & part);
}

/// The first of each pair of twins that lie side by side, as parallel edges do. Enough single operators are left.
OperatorSet find_twins(const Anticommutation& rows, OperatorSet part) {
  OperatorSet alike = 0;
  for (const int op : Members(part & part >> 1)) alike |= OperatorSet{((rows[op] ^ rows[op + 1]) & part) == 0} << op;
  OperatorSet twins = 0;
  for (int singles = count_of(part); alike != 0 && singles >= simd_min_size + 2; singles -= 2) {
    const OperatorSet first = alike & -alike;
    twins |= first;
    alike &= ~(3 * first);
  }
  return twins;
}

/// Copies some operators, renumbered from 0, with one row for each pair of twins at the end. Moving a pair changes no
/// sign. `into` must be all zeros.
void extract(const Anticommutation& rows, OperatorSet singles, OperatorSet twins, Anticommutation& into) {
  int size = 0;
  for (const int op : Members(singles)) into[size++] = rows[op] & singles;
  const int first_twin = size;
  for (const int op : Members(twins)) into[size++] = rows[op] & singles;
  for (OperatorSet gaps = ~singles & (std::bit_floor(singles) - 1); gaps != 0; gaps = (gaps & (gaps - 1)) >> 1) {
    const OperatorSet kept = (gaps & -gaps) - 1;
    for (std::uint32_t& row : into) row = (row & kept) | (row >> 1 & ~kept);
  }
  size = first_twin;
  for (const int op : Members(twins)) {
    int place = first_twin;
    for (const int earlier : Members(twins & below(op))) into[size] |= (rows[op] >> earlier & 1) << place++;
    ++size;
  }
}

constexpr int hash_bits = 10;

std::uint32_t hash_of(const Anticommutation& rows, int size) {
  std::uint32_t hash = 0;
  for (int row = 0; row < size; ++row) hash = std::rotl(hash, 7) ^ rows[row];
  return hash * 0x9e3779b1 >> (32 - hash_bits);
}

}  // namespace

void OrderingSums::add(std::size_t sum, const Anticommutation& rows, int size, int held, std::int64_t weight) {
  ensure(0 <= held && held < size && size <= max_edges, "the operator held at time 0 is one of the set");
  Parts parts(rows, size, held);
  const std::span<OperatorSet> sets(parts.sets.data(), parts.count);
  if (std::ranges::any_of(sets, [&](OperatorSet part) { return has_odd_pairs(rows, part); })) return;
  if (sets.size() > 1) std::swap(sets.back(), *std::ranges::max_element(sets, {}, count_of));

  // The orderings of the parts interleave freely. Only the largest part waits for the SIMD kernel.
  Int128 factor = is_odd(parts.reversed) ? -weight : weight;
  int left = size - 1;
  for (const OperatorSet& part : sets) {
    const int members = count_of(part);
    factor *= binomials[left][members];
    left -= members;
    if (&part == &sets.back() && enqueue(sum, rows, part, factor * factorials[left])) return;
    Anticommutation own{};
    extract(rows, part, 0, own);
    factor *= members <= SmallCounts::max_size ? SmallCounts::count(own, members) : count_orderings(own, members);
    if (factor == 0) return;
  }
  sums_[sum] += factor * factorials[left];
}

std::vector<Int128> OrderingSums::finish() {
  for (int singles = simd_min_size; singles <= simd_max_size; ++singles) {
    for (int twins = 0; singles + 2 * twins <= simd_max_size; ++twins) flush({singles, twins});
  }
  return std::move(sums_);
}

bool OrderingSums::enqueue(std::size_t sum, const Anticommutation& rows, OperatorSet part, Int128 factor) {
  const int size = count_of(part);
  if (!simd_ || size <= SmallCounts::max_size || size > simd_max_size) return false;
  const OperatorSet twins = size < least_size_for_twins ? 0 : find_twins(rows, part);
  const SetShape shape{size - 2 * count_of(twins), count_of(twins)};
  if (size >= 16) {
    // A state of the portable kernel, which merges any number of operators, costs about as much as 200 in one lane.
    Anticommutation own{};
    extract(rows, part, 0, own);
    if (200 * merged_states(own, size) < shape.states()) return false;
  }
  Batch& batch = batches_[shape.singles][shape.twins];
  Anticommutation& set = batch.sets.emplace_back();
  extract(rows, part & ~(3 * twins), twins, set);
  batch.recent.resize(1 << hash_bits);
  std::uint8_t& index = batch.recent[hash_of(set, shape.singles + shape.twins)];
  if (index + 1U < batch.sets.size() && batch.sets[index] == set) {
    batch.sets.pop_back();
  } else {
    index = batch.sets.size() - 1;
  }
  batch.uses.push_back({factor, sum, index});
  if (batch.sets.size() == batch_size) flush(shape);
  return true;
}

void OrderingSums::flush(SetShape shape) {
  Batch& batch = batches_[shape.singles][shape.twins];
  if (batch.sets.empty()) return;
  std::array<std::int64_t, batch_size> counts{};
  count_orderings_simd(batch.sets, shape, counts);
  for (const Use& use : batch.uses) sums_[use.sum] += use.factor * counts[use.set];
  batch.sets.clear();
  batch.uses.clear();
}

}  // namespace lcse
