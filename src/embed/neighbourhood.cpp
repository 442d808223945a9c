#include "embed/neighbourhood.hpp"

#include <algorithm>
#include <bit>
#include <boost/pending/disjoint_sets.hpp>
#include <numeric>
#include <random>

#include "support/error.hpp"

namespace lcse {
namespace {

// With the limits on cell offsets, dimension and order, this also keeps codes under 2^58.
constexpr std::int64_t max_table_entries = std::int64_t{1} << 30;
constexpr std::size_t max_paths = std::size_t{1} << 22;

}  // namespace

Neighbourhood::Neighbourhood(const Adjacency& adjacency, const Symmetry& symmetry, int radius, int reach)
    : adjacency_(adjacency),
      symmetry_(symmetry),
      radius_(radius),
      reach_(reach),
      words_((adjacency.max_neighbours() + 63) / 64),
      site_mask_(std::bit_ceil(static_cast<unsigned>(adjacency.sites())) - 1) {
  for (const Dart& dart : adjacency.darts) colours_.push_back(dart.colour);
  constexpr int tries_per_size = 4;
  for (int attempt = 0; !wrap(attempt / tries_per_size, attempt);) ++attempt;
  tabulate_approaches();
  std::size_t walks = adjacency.darts.size();
  for (int length = 2; length <= 3 && (walks *= adjacency.max_neighbours()) <= max_paths; ++length)
    tabulate_paths(length);
}

bool Neighbourhood::wrap(int cell_bits, std::uint64_t seed) {
  torus_mask_ = ((site_mask_ + 1) << cell_bits) - 1;
  if ((torus_mask_ + 1) * adjacency_.sites() > max_table_entries) {
    throw Error("too many sites lie within reach at this order; lower the order, or use a smaller cell or fewer bonds");
  }
  std::mt19937_64 random(seed);
  std::vector<SiteCode> strides(adjacency_.dimension);
  for (SiteCode& stride : strides) stride = cell_of(static_cast<SiteCode>(random() & torus_mask_));
  steps_.clear();
  for (const Dart& dart : adjacency_.darts) {
    steps_.push_back(std::inner_product(strides.begin(), strides.end(), dart.cell.begin(), SiteCode{dart.to}));
  }
  pairs_ = {{0, 0, reach_ + 1, 0, 0}};
  cells_.assign(adjacency_.dimension, 0);
  first_pair_ = {1};
  pair_index_.clear();
  bipartite_ = true;
  for (int source = 0; source < adjacency_.sites(); ++source) {
    if (!explore(source)) return false;
    first_pair_.push_back(pairs_.size());
  }
  return true;
}

// Breadth first. Fails if two different sites meet on the torus.
bool Neighbourhood::explore(int source) {
  const int dimension = adjacency_.dimension;
  pair_index_.resize(pair_index_.size() + torus_mask_ + 1);
  std::uint32_t* index = &pair_index_[source * (torus_mask_ + 1)];
  index[source] = pairs_.size();
  pairs_.push_back({source, source, 0, 0, 0});
  cells_.resize(cells_.size() + dimension);
  Cell cell(dimension);
  for (std::size_t next = index[source]; next < pairs_.size(); ++next) {
    const Pair pair = pairs_[next];
    const int site = site_of(pair.target);
    for (int dart = adjacency_.first[site]; dart < adjacency_.first[site + 1]; ++dart) {
      const SiteCode target = cell_of(pair.target) + steps_[dart];
      std::uint32_t& known = index[target & torus_mask_];
      if (known == 0 && pair.distance == reach_) continue;
      for (int axis = 0; axis < dimension; ++axis)
        cell[axis] = cells_[next * dimension + axis] + adjacency_.darts[dart].cell[axis];
      if (known == 0) {
        known = pairs_.size();
        pairs_.push_back({source, target, pair.distance + 1, static_cast<int>(next), dart});
        cells_.insert(cells_.end(), cell.begin(), cell.end());
      } else if (!std::equal(cell.begin(), cell.end(), cells_.begin() + std::ptrdiff_t{known} * dimension)) {
        return false;
      }
      if (pairs_[known].distance == pair.distance) bipartite_ = false;
    }
  }
  return true;
}

Cell Neighbourhood::cell(std::uint32_t pair) const {
  const auto begin = cells_.begin() + std::ptrdiff_t{pair} * adjacency_.dimension;
  return {begin, begin + adjacency_.dimension};
}

void Neighbourhood::tabulate_approaches() {
  approaching_.resize(pairs_.size() * radius_ * words_);
  for (std::size_t pair = 1; pair < pairs_.size(); ++pair) {
    if (pairs_[pair].distance > radius_) continue;
    const int first = adjacency_.first[pairs_[pair].source];
    for (int dart = 0; first + dart < adjacency_.first[pairs_[pair].source + 1]; ++dart) {
      const int distance = pairs_[pair_of(steps_[first + dart], pairs_[pair].target)].distance;
      for (int allowed = distance; 0 < allowed && allowed <= radius_; ++allowed) {
        approaching_[(pair * radius_ + allowed - 1) * words_ + dart / 64] |= std::uint64_t{1} << (dart % 64);
      }
    }
  }
}

void Neighbourhood::tabulate_paths(int length) {
  std::vector<std::vector<Path>> by_pair(pairs_.size());
  const auto for_each_step = [&](SiteCode from, const auto& visit) {
    for (int dart = adjacency_.first[site_of(from)]; dart < adjacency_.first[site_of(from) + 1]; ++dart) {
      visit(cell_of(from) + steps_[dart], colours_[dart]);
    }
  };
  for (int source = 0; source < adjacency_.sites(); ++source) {
    for_each_step(source, [&](SiteCode first, std::uint8_t a) {
      for_each_step(first, [&](SiteCode second, std::uint8_t b) {
        if (second == source) return;
        if (length == 2) return by_pair[pair_of(source, second)].push_back({first, second, {a, b, 0}});
        for_each_step(second, [&](SiteCode end, std::uint8_t c) {
          if (end != first) by_pair[pair_of(source, end)].push_back({first, second, {a, b, c}});
        });
      });
    });
  }
  by_pair[0].clear();
  PathTable& table = paths_.emplace_back();
  table.first = {0};
  for (const std::vector<Path>& paths : by_pair) {
    table.paths.insert(table.paths.end(), paths.begin(), paths.end());
    table.first.push_back(table.paths.size());
  }
}

std::vector<std::uint32_t> Neighbourhood::pair_orbits(Pairs kind) const {
  boost::disjoint_sets_with_storage<> orbits(pairs_.size());
  std::vector<SiteCode> images(pairs_.size());
  for (const Operation& op : symmetry_.generators) {
    for (std::size_t index = 1; index < pairs_.size(); ++index) {
      const Pair& pair = pairs_[index];
      const int source = op.sites[pair.source];
      images[index] = pair.distance == 0 ? source : cell_of(images[pair.previous]) + steps_[op.darts[pair.dart]];
      orbits.union_set(index, std::size_t{pair_of(source, images[index])});
    }
  }
  for (std::size_t index = 1; kind == Pairs::unordered && index < pairs_.size(); ++index) {
    orbits.union_set(index, std::size_t{pair_of(pairs_[index].target, pairs_[index].source)});
  }
  std::vector<std::uint32_t> first(pairs_.size());
  std::vector<std::uint32_t> result(pairs_.size());
  for (std::size_t index = 1; index < pairs_.size(); ++index) {
    std::uint32_t& leader = first[orbits.find_set(index)];
    result[index] = leader = leader == 0 ? index : leader;
  }
  return result;
}

}  // namespace lcse
