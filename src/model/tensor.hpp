// The series of models with matrices. Besides the couplings they may hold the names in g, and sqrt(3) to the first
// power.
#pragma once

#include <array>

#include "model/results.hpp"

namespace lcse {

inline Variable root3_variable() { return {"sqrt(3)", "the square root of 3"}; }

using Tensor = std::array<std::array<Polynomial, 3>, 3>;

/// sum += factor * terms, with sqrt(3)^2 = 3. The last power of each term is that of sqrt(3).
void add_without_squares(Polynomial& sum, const Polynomial& terms, const Rational& factor = 1);

/// An entry of g as a polynomial in `leading` other variables, the model's names in g, and sqrt(3).
Polynomial g_polynomial(const LinearForm& entry, const Model& model, std::size_t leading);

/// The series for terms whose last power is that of sqrt(3). It has that variable only if an odd power is left.
Series scalar_series(int order, const Polynomial& terms);

/// The same for a symmetric tensor in the variables of g_polynomial, of which only the upper triangle is read. The
/// series has the components among xx, xy, xz, yy, yz and zz that are not 0, and the powder average as its terms.
Series tensor_series(int order, const Tensor& tensor, const Model& model);

}  // namespace lcse
