// Thermodynamics from clusters that are diagonalised at the given numbers. It takes any Hamiltonian, in any field.
#pragma once

#include "model/results.hpp"
#include "observables/common/method.hpp"

namespace lcse {

/// Whether the results hold the whole of a finite lattice, which gives exact values.
bool has_whole_lattice(const Results& results);

/// Without screening it takes smaller clusters and fewer directions. Throws MissingSeries.
MethodPointer cluster_method(const Results& results, const Question& question);

}  // namespace lcse
