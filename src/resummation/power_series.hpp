// Arithmetic on truncated power series. A result has as many terms as its arguments determine.
#pragma once

#include "resummation/pade.hpp"

namespace lcse::power_series {

Coefficients product(const Coefficients& a, const Coefficients& b);
/// a(x)^exponent, for a(0) > 0.
Coefficients power(const Coefficients& a, double exponent);
/// a(b(x)), for b(0) = 0.
Coefficients composed(const Coefficients& a, const Coefficients& b);
/// The function x(y) with a(x(y)) = y, for a(0) = 0 and a'(0) > 0.
Coefficients reverted(const Coefficients& a);
Coefficients derivative(const Coefficients& a);
/// a(factor * x)
Coefficients stretched(Coefficients a, double factor);
/// a(x) / (1 - x)
Coefficients partial_sums(Coefficients a);
/// a(x) / x, for a(0) = 0.
inline Coefficients lowered(const Coefficients& a) { return {a.begin() + 1, a.end()}; }

}  // namespace lcse::power_series
