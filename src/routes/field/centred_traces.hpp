// A skeleton of spins 1/2 as a finite cluster in the field, with every edge at the same coupling.
//
// Summed over a skeleton, the lines of diagram.hpp, in which s^z is measured from its mean t, are
//
//     sum of (s_i.s_j - t s^z_i - t s^z_j + t^2)  =  2 (P + t D) + a number.
//
// P is the sum of the swaps, and D = -(1/2) sum of degree(i) s^z_i. Both conserve the number k of spins down, whose
// states have the probability (1 + t)^(V - k) (1 - t)^k / 2^V. So the moments are polynomials in t, from the traces of
// (P + t D)^n in each sector.
#pragma once

#include "routes/field/line_terms.hpp"
#include "routes/one_coupling/cluster_weights.hpp"

namespace lcse::field {

/// Whether all spins are 1/2, all lines are one exchange, no site has legs, and the order is low enough.
bool can_be_traced(const LineTerms& terms, int order);

/// Computes the weights of an order from 2 up: the part of the cumulant of that sum in which every edge occurs, as the
/// coefficients of t^0, t^2, ..., t^(2 order).
void trace_in_field(ClusterWeights& weights, int order);

}  // namespace lcse::field
