// How often each shape of cluster occurs per cell, by the number of units that touch it from outside.
#pragma once

#include <string_view>

#include "model/results.hpp"
#include "routes/clusters/units.hpp"
#include "support/table.hpp"

namespace lcse {

/// Rows for a `sum` step. A key is a list of varints: the perimeter, and then the shape. That is the number of sites,
/// the kind of each, and (from, to, colour) for each bond.
class ShapeCounts {
 public:
  /// The clusters with exactly `units` units. There are about `clusters` per cell, which decides the number of items.
  ShapeCounts(const Adjacency& adjacency, const Tiling& tiling, const Adjacency& contacts, int units, double clusters);

  [[nodiscard]] std::size_t items() const { return contacts_.sites() * slices_; }
  void count(std::size_t begin, std::size_t end, Table& rows) const;

 private:
  const Adjacency& adjacency_;
  const Tiling& tiling_;
  const Adjacency& contacts_;
  int units_;
  std::size_t slices_;
};

/// Reads the perimeter at the front of a key, and leaves the shape.
int take_perimeter(std::string_view& key);

/// The shape of a single site of this kind.
std::string key_of_site(int kind);

/// Turns the shapes in keys into sites and bonds of the lattice.
class ShapeReader {
 public:
  ShapeReader(const Lattice& lattice, const Adjacency& adjacency);

  /// It has no factors yet.
  [[nodiscard]] ClusterShape read(std::string_view key) const;

 private:
  std::vector<int> site_of_kind_;
  std::vector<std::pair<int, bool>> bond_of_colour_;  // and whether it runs backwards
};

}  // namespace lcse
