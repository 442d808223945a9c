// A periodic lattice of sites and bonds. The series depend on the bonds alone; positions serve S(k) and pictures.
#pragma once

#include <gmpxx.h>

#include <string>
#include <vector>

namespace lcse {

/// A translation, in lattice vectors.
using Cell = std::vector<int>;

struct Site {
  std::string name;
  std::vector<double> position;  ///< Cartesian, with as many components as each lattice vector

  bool operator==(const Site&) const = default;
};

/// The term ratio * J * S_from . S_to, with `from` in the home cell and `to` in `cell`. Each bond is listed once.
struct Bond {
  int from = 0;
  int to = 0;
  Cell cell;
  int coupling = 0;
  mpq_class ratio = 1;

  bool operator==(const Bond&) const = default;
};

struct Lattice {
  /// One for each periodic direction: none for a finite cluster. They may have more components than there are
  /// vectors, as in a ladder.
  std::vector<std::vector<double>> vectors;
  std::vector<Site> sites;
  std::vector<std::string> couplings;
  std::vector<Bond> bonds;

  [[nodiscard]] int dimension() const { return static_cast<int>(vectors.size()); }
  bool operator==(const Lattice&) const = default;
};

}  // namespace lcse
