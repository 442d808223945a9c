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

struct CrystalAxes {
  std::array<std::array<double, 3>, 3> abc;  ///< a, b and c, Cartesian
  bool known = true;                         ///< if not, they are a guess, and the user must be told
};

/// The axes of the file that the lattice came from. A lattice without them has its own vectors, with y and z for those
/// that a chain or a layer lacks. If these look like the primitive vectors of a centred cell, the guess is x, y and z.
CrystalAxes crystal_axes(const Lattice& lattice);

/// Row i is lattice vector i in units of a, b and c. Times (h, k, l) it gives the index that belongs to that vector.
/// For a lattice without axes of its own, that index is h, k or l itself.
std::vector<Point> vectors_in_axes(const Lattice& lattice);

/// Steps to the next cell of the box from `low` to `high`, both included. False after the last.
bool next_cell(Cell& cell, const Cell& low, const Cell& high);

}  // namespace lcse
