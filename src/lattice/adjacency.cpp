#include "lattice/adjacency.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace lcse {
namespace {

Dart reversed(Dart dart) {
  std::swap(dart.from, dart.to);
  for (int& step : dart.cell) step = -step;
  return dart;
}

}  // namespace

Adjacency::Adjacency(const Lattice& lattice) : dimension(lattice.dimension()), first(lattice.sites.size() + 1) {
  std::map<std::pair<int, mpq_class>, int> colour_of;
  for (const Bond& bond : lattice.bonds) colour_of.try_emplace({bond.coupling, bond.ratio});
  for (auto& [kind, colour] : colour_of) {
    colour = static_cast<int>(colours.size());
    colours.push_back({kind.first, kind.second});
  }
  for (const Bond& bond : lattice.bonds) {
    darts.push_back({bond.from, colour_of[{bond.coupling, bond.ratio}], bond.to, bond.cell});
    darts.push_back(reversed(darts.back()));
  }
  std::ranges::sort(darts);
  for (const Dart& dart : darts) {
    ++first[dart.from + 1];
    reverse.push_back(static_cast<int>(std::ranges::lower_bound(darts, reversed(dart)) - darts.begin()));
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
}

int Adjacency::max_neighbours() const {
  int most = 0;
  for (int site = 0; site < sites(); ++site) most = std::max(most, first[site + 1] - first[site]);
  return most;
}

}  // namespace lcse
