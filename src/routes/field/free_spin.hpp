// One spin S in a field b = beta h, in terms of t = tanh(b / 2), and how it splits into spins 1/2.
//
// Its partition function is the Chebyshev polynomial U(c) = U_2S(cosh(b / 2)). The mean of a product of operators
// s = 2S is a sum over the partitions of the product: one into k blocks gives the spin-1/2 means of the blocks times
//
//     a_k = c^k U^(k)(c) / U(c) = R_k(t) / Q(t).
//
// For spin 1, Q = 3 + t^2 and R_1 = R_2 = 8, so <s^z> = 8 t / (3 + t^2). For spin 1/2, Q = R_1 = 1 and R_2 = 0.
#pragma once

#include "routes/field/tanh_polynomial.hpp"

namespace lcse::field {

/// R_k, and Q for k = 0.
TanhPolynomial splitting_numerator(int twice_spin, int blocks);

/// For a vertex with `degree` ends of lines, whose s^z is measured from its mean: Q^degree times the factor of a
/// partition with `singles` blocks of one end, which are then numbers, and `blocks` larger ones. In a block of two,
/// s^z is measured from its mean as well.
const TanhPolynomial& splitting_factor(int twice_spin, int degree, int blocks, int singles);

}  // namespace lcse::field
