// Lattices for the tests of the mathematics.
#pragma once

#include <random>
#include <set>
#include <tuple>

#include "graphs/multigraph.hpp"
#include "model/lattice.hpp"

namespace lcse::test {

/// Seeded, and the same with every standard library.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  int below(int limit) { return static_cast<int>(engine_() % limit); }
  std::vector<int> permutation(int size) {
    std::vector<int> result;
    for (int i = 0; i < size; ++i) result.insert(result.begin() + below(i + 1), i);
    return result;
  }

 private:
  std::mt19937 engine_;
};

inline Lattice empty_lattice(int dimension, int sites, int couplings) {
  Lattice lattice;
  for (int axis = 0; axis < dimension; ++axis) lattice.vectors.emplace_back(dimension, 0.0)[axis] = 1;
  for (int site = 0; site < sites; ++site) lattice.sites.push_back({std::to_string(site), std::vector(dimension, 0.0)});
  for (int index = 1; index <= couplings; ++index) lattice.couplings.push_back("J" + std::to_string(index));
  return lattice;
}

/// Most bonds stay near, so that short cycles occur; a few go far.
inline Lattice random_lattice(Random& random, int dimension, int sites, int couplings, int bonds) {
  Lattice lattice = empty_lattice(dimension, sites, couplings);
  std::set<std::tuple<int, int, Cell>> taken;
  for (int tries = 0; std::ssize(lattice.bonds) < bonds && tries < 1000; ++tries) {
    Bond bond{random.below(sites), random.below(sites), Cell(dimension),
              static_cast<int>(lattice.bonds.size()) % couplings};
    Cell back;
    for (int& step : bond.cell) {
      step = random.below(20) == 0 ? 1000 : random.below(2) * (random.below(3) - 1);
      back.push_back(-step);
    }
    if (bond.from == bond.to && bond.cell == back) continue;
    if (!taken.emplace(bond.from, bond.to, bond.cell).second) continue;
    taken.emplace(bond.to, bond.from, back);
    lattice.bonds.push_back(bond);
  }
  return lattice;
}

/// The same lattice with its cell doubled along the first vector.
inline Lattice doubled_cell(const Lattice& lattice) {
  const int sites = static_cast<int>(lattice.sites.size());
  Lattice doubled = empty_lattice(lattice.dimension(), 2 * sites, static_cast<int>(lattice.couplings.size()));
  for (const int half : {0, 1}) {
    for (Bond bond : lattice.bonds) {
      const int end = half + bond.cell[0];
      bond.from += half * sites;
      bond.to += (end & 1) * sites;
      bond.cell[0] = end >> 1;
      doubled.bonds.push_back(bond);
    }
  }
  return doubled;
}

/// A connected bridgeless multigraph of the given order, made of random ears.
inline Multigraph random_bridgeless(Random& random, int order) {
  Multigraph graph;
  graph.vertices = 1;
  while (graph.order() < order) {
    const int from = random.below(graph.vertices);
    const int to = random.below(graph.vertices);
    const int length = 1 + random.below(std::min(3, order - graph.order()));
    if (from != to || length > 1) graph.add_path(from, to, length);
  }
  return graph;
}

}  // namespace lcse::test
