// The ground multiplet of a rare-earth ion, by Hund's three rules.
#pragma once

#include <optional>
#include <string_view>

#include "model/spin.hpp"

namespace lcse {

struct Multiplet {
  Spin j;
  Rational g;  ///< Lande's factor, 3/2 + (S(S+1) - L(L+1)) / (2 J(J+1))
};

/// Of an element from Ce to Yb: Er3+ has J = 15/2 and g = 6/5. Nothing for other elements, and where J = 0.
std::optional<Multiplet> ground_multiplet(std::string_view element, int charge);

}  // namespace lcse
