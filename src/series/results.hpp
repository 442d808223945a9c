// A model and its finished series.
//
// H = sum over bonds of J S_i.S_j. Each series is per site, and its variables are beta J for each of the lattice's
// couplings in turn, followed by S(S+1) if the spin is symbolic.
#pragma once

#include <optional>
#include <vector>

#include "lattice/lattice.hpp"
#include "series/polynomial.hpp"
#include "series/spin.hpp"

namespace lcse {

struct Model {
  Lattice lattice;
  Spin spin;
};

/// The order wanted of each series; none for a series that is not wanted.
struct Orders {
  std::optional<int> free_energy;
  std::optional<int> susceptibility;
  std::optional<int> structure_factor;

  bool operator==(const Orders&) const = default;
};

struct Series {
  int order = 0;
  Polynomial terms;

  bool operator==(const Series&) const = default;
};

/// <Sz_from Sz_to> at equal times, with `from` in the home cell and `to` in `cell`.
struct Correlator {
  int from = 0;
  int to = 0;
  Cell cell;
  Polynomial terms;

  bool operator==(const Correlator&) const = default;
};

/// Every non-zero correlator, in both directions and on site, sorted by (from, to, cell).
/// S(k) = sum of correlator * exp(-i k.(r_to - r_from)) / sites per cell.
struct StructureFactor {
  int order = 0;
  std::vector<Correlator> correlators;

  bool operator==(const StructureFactor&) const = default;
};

struct Results {
  Model model;
  std::optional<Series> free_energy;     ///< -beta F / N - ln(2S+1)
  std::optional<Series> susceptibility;  ///< chi / beta
  std::optional<StructureFactor> structure_factor;
};

/// Results with a symbolic spin, evaluated at one value of it.
Results at_spin(const Results& symbolic, Spin spin);

}  // namespace lcse
