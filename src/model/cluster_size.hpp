// How large the matrices of a cluster are, known before any cluster is listed.
#pragma once

#include <string>

#include "model/model.hpp"

namespace lcse {

/// LAPACK counts its workspace of 2 n^2 numbers with 32 bits.
inline constexpr double largest_block = 32000;

/// The bytes for the eigenvectors of a Hermitian matrix with so many rows, and the workspace that finds them.
inline double diagonalisation_bytes(double rows, bool is_real) { return 3 * rows * rows * (is_real ? 8 : 16); }

/// The states of a site in a cluster.
int kept_states(const Model& model, int site);

struct ClusterSize {
  int sites = 0;
  double states = 1;
  double block = 1;  ///< the states with total Sz nearest to 0 if that is conserved, or else all
  double bytes = 0;
};

/// A cluster of up to `sites` sites, grown by the neighbours with the most states. Only kept levels count.
ClusterSize largest_cluster(const Model& model, int sites);

/// Whether the lattice falls into finite pieces that have at most `sites` sites or are quick to diagonalise.
bool is_solved_whole(const Model& model, int sites);

/// Why clusters of this size cannot be solved with so many bytes, and the remedy; "" if they can.
std::string why_too_large(const Model& model, int sites, double bytes);

}  // namespace lcse
