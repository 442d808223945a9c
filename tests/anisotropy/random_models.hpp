// Seeded models with unlike spins and a matrix on nearly every site and bond.
#pragma once

#include "core/models.hpp"
#include "model/model.hpp"

namespace lcse::test {

/// Two entries in three are filled, with names from `first` to `last`. Some are sums, and some hold sqrt(3).
inline Matrix random_matrix(Random& random, int first, int last) {
  Matrix matrix;
  for (auto& row : matrix) {
    for (LinearForm& entry : row) {
      for (int terms = random.below(3) == 0 ? 0 : 1 + random.below(4) / 3; terms > 0; --terms) {
        const Rational factor = Rational(2 * random.below(4) - 3) / (1 + random.below(2));
        add_multiple(entry, first + random.below(last - first + 1),
                     random.below(8) == 0 ? Surd{0, factor} : Surd{factor});
      }
    }
  }
  return matrix;
}

inline Matrix symmetrised(Matrix matrix) {
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < row; ++column) matrix[row][column] = matrix[column][row];
  }
  return matrix;
}

inline Model random_model(Random& random, int dimension, const std::vector<int>& twice_spins, int bonds) {
  Lattice lattice = random_lattice(random, dimension, static_cast<int>(twice_spins.size()), 2, bonds);
  lattice.g_names = {"g"};
  for (Bond& bond : lattice.bonds) {
    if (random.below(5) != 0) bond.matrix = random_matrix(random, 0, 1);
  }
  for (std::size_t index = 0; index < twice_spins.size(); ++index) {
    Site& site = lattice.sites[index];
    site.spin = Spin{twice_spins[index]};
    if (random.below(3) != 0) site.single_ion = symmetrised(random_matrix(random, 0, 1));
    if (random.below(3) != 0) site.g = random_matrix(random, no_name, 0);
  }
  return {lattice, Spin{1}};
}

}  // namespace lcse::test
