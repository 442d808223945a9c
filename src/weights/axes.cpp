#include "weights/axes.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"

namespace lcse {
namespace {

AxisChoice make_choice(int x, int y, int z) {
  AxisChoice choice{{below(x), below(y) << x, below(z) << (x + y)},
                    std::int64_t{binomials[x + y + z][x]} * binomials[y + z][y],
                    static_cast<std::uint8_t>(x % 2 * 1 ^ y % 2 * 2 ^ z % 2 * 3),
                    0,
                    0};
  const std::array numbers{x, y, z};
  std::array renaming{0, 1, 2};
  for (int index = 0; index < 6; ++index, std::ranges::next_permutation(renaming)) {
    const std::array renamed{numbers[renaming[0]], numbers[renaming[1]], numbers[renaming[2]]};
    if (renamed == numbers) choice.kept_by |= bit(index);
    if (renamed > numbers) choice.raised_by |= bit(index);
  }
  return choice;
}

}  // namespace

const AxisChoices& axis_choices() {
  static const auto choices = [] {
    AxisChoices lists;
    for (int edges = 1; edges <= max_edges; ++edges) {
      for (int x = 0; x <= edges; ++x) {
        for (int y = 0; x + y <= edges; ++y) {
          const AxisChoice choice = make_choice(x, y, edges - x - y);
          lists[edges][choice.product].push_back(choice);
          lists[edges][4].push_back(choice);
        }
      }
    }
    return lists;
  }();
  return choices;
}

}  // namespace lcse
