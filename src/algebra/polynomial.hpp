// Exact polynomials in several variables.
#pragma once

#include <gmpxx.h>

#include <map>
#include <vector>

namespace lcse {

using Rational = mpq_class;

/// The exponent of each variable.
using Powers = std::vector<int>;

/// Coefficients by their powers. `add_term` keeps zero terms out, so equal polynomials compare equal.
using Polynomial = std::map<Powers, Rational>;

void add_term(Polynomial& polynomial, const Powers& powers, const Rational& coefficient);

/// sum += factor * terms
void add_terms(Polynomial& sum, const Polynomial& terms, const Rational& factor = 1);

/// factor * a * b
Polynomial product_of(const Polynomial& a, const Polynomial& b, const Rational& factor = 1);

/// sum += factor * a * b
void add_product(Polynomial& sum, const Polynomial& a, const Polynomial& b, const Rational& factor = 1);

/// The sum of the first `couplings` powers, which is the order of a term in beta.
int order_of(const Powers& powers, int couplings);

}  // namespace lcse
