#include "routes/anisotropy/bundles.hpp"

#include <algorithm>

#include "algebra/combinatorics.hpp"
#include "support/bits.hpp"

namespace lcse {
namespace {

/// Returns the new name of an axis, and moves the naming on if the axis had none.
int name_axis(std::uint8_t& naming, int axis) {
  const AxisNaming before = axis_namings[naming];
  if (before.names[axis] < before.used) return before.names[axis];
  const auto continues = [&](const AxisNaming& after) {
    const auto first = [](const AxisNaming& one) { return std::ranges::find(one.names, 0) - one.names.begin(); };
    return after.used > before.used && after.names[axis] == before.used &&
           (before.used == 0 || first(after) == first(before));
  };
  naming = std::ranges::find_if(axis_namings, continues) - axis_namings.begin();
  return before.used;
}

}  // namespace

Bundle& Bundles::of_bonds(int colour, int count) {
  const auto [entry, is_new] = bonds_.try_emplace({colour, count});
  if (is_new) entry->second = expand(interactions_.bonds[colour], count);
  return entry->second;
}

Bundle& Bundles::of_loops(int type, int count) {
  const auto [entry, is_new] = loops_.try_emplace({type, count});
  if (!is_new) return entry->second;
  // The two ends of a loop are alike, so yx is counted with xy.
  Matrix upper = interactions_.types[type].single_ion;
  for (int row = 1; row < 3; ++row) {
    for (int column = 0; column < row; ++column) {
      for (const auto& [name, factor] : upper[row][column]) add_multiple(upper[column][row], name, factor);
      upper[row][column].clear();
    }
  }
  entry->second = expand(upper, count);
  entry->second.is_loop = true;
  return entry->second;
}

Bundle Bundles::expand(const Matrix& matrix, int count) {
  std::vector<BundleChoice> singles;
  for (std::uint8_t row = 0; row < 3; ++row) {
    for (std::uint8_t column = 0; column < 3; ++column) {
      WeightMatrix entry;
      for (const auto& [name, root3, factor] : integer_multiples(matrix[row][column], interactions_.denominator)) {
        entry.push_back({monomials_.of(name, root3), 0, 0, factor});
      }
      if (!entry.empty()) singles.push_back({{{row, column, 1}}, 0, 0, entry});
    }
  }
  Bundle bundle;
  extend(singles, 0, count, {{}, 0, 0, {{0, 0, 0, 1}}}, bundle.choices);
  const auto products = [](const auto& one) { return std::pair(one.from_product, one.to_product); };
  std::ranges::stable_sort(bundle.choices, {}, products);
  for (std::uint32_t index = 0; index < bundle.choices.size(); ++index) {
    const BundleChoice& choice = bundle.choices[index];
    if (index == 0 || products(choice) != products(bundle.groups.back())) {
      bundle.groups.push_back({choice.from_product, choice.to_product, index, index});
    }
    ++bundle.groups.back().end;
  }
  return bundle;
}

/// Shares the edges that are left among the entries from `first` on.
void Bundles::extend(const std::vector<BundleChoice>& singles, std::size_t first, int left, BundleChoice choice,
                     std::vector<BundleChoice>& all) {
  if (left == 0) {
    std::ranges::stable_sort(choice.entries, std::greater(), &BundleChoice::Entry::count);
    scratch_.multiply(choice.factor, WeightMatrix{{0, 0, 0, -1}}, choice.negative_factor);
    all.push_back(std::move(choice));
    return;
  }
  if (first == singles.size()) return;
  extend(singles, first + 1, left, choice, all);
  WeightMatrix power = choice.factor;
  BundleChoice::Entry& entry = choice.entries.emplace_back(singles[first].entries.front());
  for (; entry.count <= left; ++entry.count) {
    scratch_.multiply(power, singles[first].factor, power);
    scratch_.multiply(power, WeightMatrix{{0, 0, 0, binomials[left][entry.count]}}, choice.factor);
    choice.from_product ^= entry.from_axis + 1;
    choice.to_product ^= entry.to_axis + 1;
    extend(singles, first + 1, left - entry.count, choice, all);
  }
}

const std::vector<Bundle::GroupsByProducts>& Bundles::allowed(Bundle& bundle, bool finishes_from, bool finishes_to) {
  std::vector<Bundle::GroupsByProducts>& by_legs = bundle.allowed[(finishes_from ? 2 : 0) + (finishes_to ? 1 : 0)];
  if (!by_legs.empty()) return by_legs;
  by_legs.resize(3);
  for (int index = 0; index < std::ssize(bundle.groups); ++index) {
    const Bundle::Group& group = bundle.groups[index];
    for (int products = 0; products < 16; ++products) {
      const int from = products / 4 ^ group.from_product ^ (bundle.is_loop ? group.to_product : 0);
      const int to = bundle.is_loop ? 0 : products % 4 ^ group.to_product;
      const int failed = (finishes_from && from != 0 ? 1 : 0) + (finishes_to && to != 0 ? 1 : 0);
      for (int legs = failed; legs < 3; ++legs) by_legs[legs][products] |= bit(index);
    }
  }
  return by_legs;
}

void Bundles::rename(Bundle& bundle, int from_naming, int to_naming) {
  for (const BundleChoice& choice : bundle.choices) {
    Bundle::Renamed after{0, static_cast<std::uint8_t>(from_naming), static_cast<std::uint8_t>(to_naming)};
    std::uint64_t counts = 0;
    for (const BundleChoice::Entry entry : choice.entries) {
      const int row = name_axis(after.from_naming, entry.from_axis);
      const int column = name_axis(bundle.is_loop ? after.from_naming : after.to_naming, entry.to_axis);
      counts += std::uint64_t{entry.count} << (5 * (3 * row + column));
    }
    if (bundle.is_loop) after.to_naming = after.from_naming;
    std::uint32_t& number = numbers_[counts];
    if (number == 0) number = numbers_.size();
    after.number = number;
    bundle.renamed[from_naming][to_naming].push_back(after);
  }
}

}  // namespace lcse
