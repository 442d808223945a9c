// The terms of an anisotropic Hamiltonian, as the lattice sums need them.
#pragma once

#include <array>
#include <vector>

#include "embed/terms.hpp"
#include "model/symmetry.hpp"

namespace lcse {

/// What the weights know of a site. They do not depend on its g.
struct SiteType {
  Spin spin;
  Matrix single_ion;

  bool operator==(const SiteType&) const = default;
};

/// A rotation of all spins that turns axis a into signs[a] times axis axes[a], and each matrix of the model into one
/// that the model has too. Graphs that it maps onto each other share their sum over axes, whether or not the lattice
/// has a symmetry to match. On the pyrochlore lattice there are 24.
struct SpinRotation {
  std::array<int, 3> axes;
  std::array<int, 3> signs;
  std::vector<std::uint16_t> colours{};  ///< what each colour of bond becomes,
  std::vector<std::uint16_t> types{};    ///< and each type of site
};

/// One name in a linear form, with its factor times a denominator that makes it an integer.
struct IntegerMultiple {
  int name;
  bool root3;
  Integer factor;
};

std::vector<IntegerMultiple> integer_multiples(const LinearForm& form, const mpz_class& denominator);
/// The least multiple of `denominator` that clears all fractions in the matrix.
mpz_class common_denominator(const Matrix& matrix, mpz_class denominator);

/// In a Term of these sums, powers[1 + i] is that of -beta J_i / (4 * denominator), and that of sqrt(3) comes next.
struct Interactions {
  Interactions(const Model& model, const Adjacency& adjacency, const Symmetry& symmetry);

  [[nodiscard]] bool only_halves() const;
  /// The weights of an isotropic model hold only xx, which stands for yy and zz too.
  [[nodiscard]] int copies_of_axis() const { return isotropic ? 3 : 1; }
  /// The mean square of one component of s, as a weight of rank 1.
  [[nodiscard]] Integer free_spin(int type) const;
  [[nodiscard]] bool has_single_ion(int type) const { return types[type].single_ion != Matrix{}; }

  int couplings;
  mpz_class denominator = 1;
  bool isotropic;                      ///< whether all bonds are multiples of s.s, with no single-ion term
  std::vector<Matrix> bonds;           ///< by colour
  std::vector<std::uint8_t> opposite;  ///< for each colour, that of the same bond read backwards
  std::vector<SiteType> types;
  std::vector<int> orbit_types;
  std::vector<SpinRotation> rotations;  ///< the identity first; no two do the same to all colours and types
  /// The rank of a weight is its order, plus 1 if it has two legs. One of rank r is held times r! u^r. The r! clears
  /// the average over orderings, and u, the odd part of the least common multiple of all 2S + 1, clears the traces.
  std::vector<Integer> denominators;
  /// A hash of all that the weights of coloured graphs depend on, for the names of their tables.
  std::string fingerprint;
};

}  // namespace lcse
