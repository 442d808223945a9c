// The textbook's linked-cluster expansion for any model, with spin matrices on every cluster of bonds. It shares no
// algorithm with the program, and is there to check it.
//
// It gives every name a value and works modulo a prime in which i and sqrt(3) exist. So it is exact, and at random
// values two different polynomials agree about once in 10^8 tries.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "model/results.hpp"

namespace lcse::test {

using Residue = std::uint64_t;
/// The coefficient of each power of beta.
using Residues = std::vector<Residue>;

struct NameValues {
  Residues couplings;
  Residues g_names;
};

struct TextbookTensor {
  Residues free_energy;
  std::array<std::array<Residues, 3>, 3> susceptibility;
};

/// A finite lattice is taken whole, so its order may be high.
TextbookTensor matrix_textbook(const Model& model, int order, const NameValues& values);

/// The program's terms, which belong to `series`, at the same values.
Residues residues_of(const Polynomial& terms, const Series& series, const NameValues& values);

}  // namespace lcse::test
