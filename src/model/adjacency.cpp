#include "model/adjacency.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

namespace lcse {
namespace {

Dart reversed(Dart dart, int colour) {
  dart.colour = colour;
  std::swap(dart.from, dart.to);
  for (int& step : dart.cell) step = -step;
  return dart;
}

/// Numbers the kinds in the order in which they first appear.
std::vector<int> kinds_of_sites(const Lattice& lattice) {
  std::vector<const Site*> examples;
  std::vector<int> kinds;
  for (const Site& site : lattice.sites) {
    const auto alike = std::ranges::find_if(examples, [&](const Site* other) {
      return site.spin == other->spin && site.single_ion == other->single_ion && site.g == other->g &&
             site.stevens == other->stevens && site.levels == other->levels;
    });
    kinds.push_back(static_cast<int>(alike - examples.begin()));
    if (alike == examples.end()) examples.push_back(&site);
  }
  return kinds;
}

}  // namespace

Matrix matrix_of_colour(const Colour& colour) {
  return colour.matrix.value_or(isotropic_matrix({{colour.coupling, Surd{colour.ratio}}}));
}

Adjacency::Adjacency(const Lattice& lattice)
    : dimension(lattice.dimension()), site_kinds(kinds_of_sites(lattice)), first(lattice.sites.size() + 1) {
  const auto directed = [](const Bond& bond, bool backwards) {
    if (!bond.matrix) return Colour{bond.coupling, bond.ratio};
    return Colour{bond.coupling, 1, backwards ? transposed(*bond.matrix) : *bond.matrix};
  };
  const auto key = [&](const Colour& colour) {
    return std::tuple(colour.matrix ? to_text(*colour.matrix, lattice.couplings) : "", colour.coupling, colour.ratio);
  };
  std::map<std::tuple<std::string, int, mpq_class>, std::pair<Colour, int>> numbered;
  for (const Bond& bond : lattice.bonds) {
    for (const bool backwards : {false, true}) {
      const Colour colour = directed(bond, backwards);
      numbered.try_emplace(key(colour), colour, 0);
    }
  }
  for (auto& [ignored, entry] : numbered) {
    entry.second = static_cast<int>(colours.size());
    colours.push_back(entry.first);
  }
  std::vector<int> opposite_colour(colours.size());
  for (const Bond& bond : lattice.bonds) {
    const int there = numbered.at(key(directed(bond, false))).second;
    const int back = numbered.at(key(directed(bond, true))).second;
    opposite_colour[there] = back;
    opposite_colour[back] = there;
    darts.push_back({bond.from, there, bond.to, bond.cell});
    darts.push_back(reversed(darts.back(), back));
  }
  std::ranges::sort(darts);
  for (const Dart& dart : darts) {
    ++first[dart.from + 1];
    const Dart opposite = reversed(dart, opposite_colour[dart.colour]);
    reverse.push_back(static_cast<int>(std::ranges::lower_bound(darts, opposite) - darts.begin()));
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
}

int Adjacency::max_neighbours() const {
  int most = 0;
  for (int site = 0; site < sites(); ++site) most = std::max(most, first[site + 1] - first[site]);
  return most;
}

}  // namespace lcse
