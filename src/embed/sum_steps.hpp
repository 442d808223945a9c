// The embed stage: the lattice sums of one order, as steps.
#pragma once

#include <string>

#include "embed/lattice_sums.hpp"
#include "graphs/census.hpp"
#include "reduce/cumulants.hpp"
#include "reduce/inverse_susceptibility.hpp"

namespace lcse {

/// What the steps of one order work with.
struct Embedding {
  Runner& runner;
  const Scale& scale;
  const Embedder& embedder;
  const Census& census;
  int order;
  Cutting cutting = Cutting::if_cheaper;
  std::string part{};  ///< ends the names of the tables, if some graphs are given no weight
};

/// Sums per cell, times n! and the denominator of the weights.
struct ClosedSums {
  Terms free_energy;
  Terms inverse;  ///< between orbits of sites, in at least the detail asked for
};

/// With one colour of bond, the multigraphs on a skeleton can be weighed all at once (see WeightedGraph::summed).
struct SummedWeights {
  using LookUp = std::function<std::vector<Integer>(const Multigraph& skeleton)>;

  int vertices = 0;  ///< this is done for the skeletons that have at most so many
  std::function<LookUp(const Channels& channels)> compute;
};

/// The sums over bridgeless multigraphs, whose weights must have been required unless they are `summed`.
ClosedSums sum_closed_graphs(const Embedding& embedding, const Channels& wanted, const Cumulants& cumulants,
                             const InverseSusceptibility& inverse, const SummedWeights& summed = {});

/// A bound on the summed factors with which weights enter these sums, for the digits of a symbolic spin.
mpz_class sum_bound(const Adjacency& adjacency, int order);

}  // namespace lcse
