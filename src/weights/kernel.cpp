#include "weights/kernel.hpp"

#include <vector>

#include "algebra/combinatorics.hpp"

namespace lcse {
namespace {

/// Operators grouped by what they anticommute with. Those of one kind commute, so a subset is just a number of each.
struct Kinds {
  Kinds(const Anticommutation& rows, int size) {
    std::array<int, max_edges> kind_of{};
    std::array<int, max_edges> example{};
    for (int op = 0; op < size; ++op) {
      int kind = 0;
      while (kind < count && rows[example[kind]] != rows[op]) ++kind;
      if (kind == count) example[count++] = op;
      kind_of[op] = kind;
      ++members[kind];
      for (const int earlier : Members(rows[op] & below(op))) sign = kind_of[earlier] > kind ? -sign : sign;
    }
    for (int kind = 0; kind < count; ++kind) {
      strides[kind] = states;
      states *= members[kind] + 1;
      for (const int other : Members(rows[example[kind]])) {
        if (kind_of[other] >= kind) continue;
        earlier_kinds[kind] |= bit(kind_of[other]);
        passes_odd ^= bit(kind);
      }
    }
  }

  int count = 0;
  int sign = 1;  // from sorting the operators by kind
  std::size_t states = 1;
  std::array<int, max_edges> members{};
  std::array<std::size_t, max_edges> strides{};
  std::array<std::uint32_t, max_edges> earlier_kinds{};  // those that it anticommutes with
  std::uint32_t passes_odd = 0;  // kinds that anticommute with an odd number of earlier operators
};

/// Visits the states of at most half the operators in rising order. |f| <= 13! and the result is at most 25!.
class Recursion {
 public:
  Recursion(const Kinds& kinds, int size) : kinds_(kinds), size_(size), counts_(kinds.states) {
    visit(kinds.count - 1, 0, 0, 0, 0, 1);
  }
  [[nodiscard]] Int128 total() const {
    Int128 total = 0;
    for (const auto& [state, ways] : halves_)
      total += Int128{counts_[state]} * counts_[kinds_.states - 1 - state] * ways;
    return total * kinds_.sign;
  }

 private:
  struct Removal {
    std::size_t stride;
    std::int64_t factor;
  };

  void visit(int kind, std::size_t state, int taken, int removals, std::uint32_t flipped, std::int64_t ways) {
    if (kind < 0 || 2 * taken >= size_) {
      std::int64_t count = taken == 0 ? 1 : 0;
      for (int i = 0; i < removals; ++i) count += removals_[i].factor * counts_[state - removals_[i].stride];
      counts_[state] = count;
      if (taken == size_ / 2 && count != 0) halves_.emplace_back(state, ways);
      return;
    }
    visit(kind - 1, state, taken, removals, flipped, ways);
    const int members = kinds_.members[kind];
    for (int number = 1; number <= members && 2 * (taken + number) <= size_ + 1; ++number) {
      removals_[removals] = {kinds_.strides[kind], has(flipped, kind) ? -number : number};
      const bool odd = number % 2 != 0;
      visit(kind - 1, state + number * kinds_.strides[kind], taken + number, removals + 1,
            flipped ^ (odd ? kinds_.earlier_kinds[kind] : 0),
            ways * binomials[members][number] * (odd && has(kinds_.passes_odd, kind) ? -1 : 1));
    }
  }

  const Kinds& kinds_;
  int size_;
  std::vector<std::int64_t> counts_;
  std::vector<std::pair<std::size_t, std::int64_t>> halves_;
  std::array<Removal, max_edges> removals_{};
};

}  // namespace

Int128 count_orderings(const Anticommutation& rows, int size) {
  const Kinds kinds(rows, size);
  return Recursion(kinds, size).total();
}

std::uint64_t merged_states(const Anticommutation& rows, int size) { return Kinds(rows, size).states; }

Anticommutation with_twins_apart(const Anticommutation& rows, SetShape shape) {
  const auto row_of = [&](int op) { return op < shape.singles ? op : shape.singles + (op - shape.singles) / 2; };
  Anticommutation apart{};
  for (int op = 0; op < shape.size(); ++op) {
    for (int earlier = 0; row_of(earlier) < row_of(op); ++earlier) {
      if (!has(rows[row_of(op)], row_of(earlier))) continue;
      apart[op] |= bit(earlier);
      apart[earlier] |= bit(op);
    }
  }
  return apart;
}

}  // namespace lcse
