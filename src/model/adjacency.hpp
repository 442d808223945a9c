// The bonds of a lattice as seen from each site, in an order that does not depend on how they were listed.
#pragma once

#include <vector>

#include "model/lattice.hpp"

namespace lcse {

/// A bond in one of its two directions.
struct Dart {
  int from;
  int colour;
  int to;
  Cell cell;

  auto operator<=>(const Dart&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// A kind of bond: those of one colour have the same coupling and ratio to it, or the same matrix. A matrix that is not
/// symmetric has two colours, one for each direction.
struct Colour {
  int coupling;
  mpq_class ratio;
  std::optional<Matrix> matrix{};
};

/// That of a plain bond is ratio * J times the unit matrix.
Matrix matrix_of_colour(const Colour& colour);

struct Adjacency {
  explicit Adjacency(const Lattice& lattice);

  [[nodiscard]] int sites() const { return static_cast<int>(first.size()) - 1; }
  [[nodiscard]] int max_neighbours() const;

  int dimension;
  std::vector<Colour> colours;
  std::vector<int> site_kinds;  ///< sites of one kind have the same spin, terms, g and levels
  std::vector<Dart> darts;
  std::vector<int> first;    ///< site s has the darts from first[s] up to first[s + 1]
  std::vector<int> reverse;  ///< each dart's opposite
};

}  // namespace lcse
