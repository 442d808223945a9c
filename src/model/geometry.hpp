// Positions and lengths on a lattice.
#pragma once

#include <vector>

#include "algebra/vectors.hpp"
#include "model/lattice.hpp"

namespace lcse {

using Point = Vector;

/// The Cartesian position of a site in a cell.
Point position_of(const Lattice& lattice, int site, const Cell& cell);
/// From the bond's first site to its second.
Point bond_vector(const Lattice& lattice, const Bond& bond);
double bond_length(const Lattice& lattice, const Bond& bond);

/// Whether vectors with equally many components are linearly independent.
bool independent(const std::vector<Point>& vectors);

/// The coordinates in which users give sites: fractions of the lattice vectors, then, where space has more directions
/// than the lattice, lengths along unit vectors at right angles to them.
class Frame {
 public:
  /// The vectors are independent and have `components` components.
  Frame(const std::vector<Point>& vectors, int components);

  /// Missing coordinates count as zero.
  [[nodiscard]] Point cartesian(const Point& coordinates) const;
  [[nodiscard]] Point coordinates(const Point& cartesian) const;
  /// The vector whose dot product with a position is its coordinate along `axis`.
  [[nodiscard]] const Point& dual(int axis) const { return duals_[axis]; }

 private:
  std::vector<Point> axes_;
  std::vector<Point> duals_;
};

/// Steps to the next cell of the box from `low` to `high`, both included. False after the last.
bool next_cell(Cell& cell, const Cell& low, const Cell& high);

}  // namespace lcse
