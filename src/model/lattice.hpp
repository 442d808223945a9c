// A periodic lattice of sites and bonds. The series depend on the bonds alone; positions serve S(k) and pictures.
#pragma once

#include <gmpxx.h>

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/matrix.hpp"
#include "model/spin.hpp"
#include "model/stevens.hpp"

namespace lcse {

/// A translation, in lattice vectors.
using Cell = std::vector<int>;

struct Site {
  std::string name;
  std::vector<double> position;        ///< Cartesian, with as many components as each lattice vector
  std::optional<Spin> spin{};          ///< if it has one of its own, which is never symbolic
  std::optional<Matrix> single_ion{};  ///< the term S . single_ion . S, in the lattice's couplings
  std::optional<Matrix> g{};           ///< the moment is g . S; in the lattice's g_names, and plain numbers
  std::string ion{};                   ///< such as "Cu2+", if it is known; it gives the magnetic form factor
  StevensTerms stevens{};              ///< `linear` (rank 1) and `crystal_field`, in the lattice's couplings
  int levels = 0;  ///< how many of its lowest levels it keeps in clusters of two sites or more; 0 for all

  bool operator==(const Site&) const = default;
};

/// The term ratio * J * S_from . S_to, with `from` in the home cell and `to` in `cell`. Each bond is listed once.
struct Bond {
  int from = 0;
  int to = 0;
  Cell cell;
  int coupling = 0;
  mpq_class ratio = 1;
  /// If set, the term is S_from . matrix . S_to instead, and `coupling` is only the first name in the matrix.
  std::optional<Matrix> matrix{};

  bool operator==(const Bond&) const = default;
};

struct Lattice {
  /// One for each periodic direction: none for a finite cluster. They may have more components than there are
  /// vectors, as in a ladder.
  std::vector<std::vector<double>> vectors;
  std::vector<Site> sites;
  std::vector<std::string> couplings;
  std::vector<Bond> bonds;
  std::vector<std::string> g_names{};        ///< they are no couplings: their powers do not count towards an order
  std::map<std::string, double> defaults{};  ///< values for couplings, in kelvin, and for g_names
  /// a, b and c of the file that the lattice came from, in the frame of `vectors`. Ask `crystal_axes` for them.
  std::optional<std::array<std::array<double, 3>, 3>> axes{};
  bool axes_lost = false;  ///< whether it is from a results file that was written before axes were kept

  [[nodiscard]] int dimension() const { return static_cast<int>(vectors.size()); }
  bool operator==(const Lattice&) const = default;
};

}  // namespace lcse
