#include "model/rare_earths.hpp"

#include <algorithm>
#include <array>

namespace lcse {

std::optional<Multiplet> ground_multiplet(std::string_view element, int charge) {
  constexpr std::array<std::string_view, 13> elements{"Ce", "Pr", "Nd", "Pm", "Sm", "Eu", "Gd",
                                                      "Tb", "Dy", "Ho", "Er", "Tm", "Yb"};
  const auto place = static_cast<int>(std::ranges::find(elements, element) - elements.begin());
  const int electrons = place + 4 - charge;  // in the 4f shell; Ce3+ has one
  if (place == std::ssize(elements) || charge < 2 || electrons < 1 || electrons > 13) return std::nullopt;
  const Spin s{std::min(electrons, 14 - electrons)};
  const Spin l{(electrons % 7) * (7 - electrons % 7)};
  const Spin j{electrons < 7 ? l.twice - s.twice : l.twice + s.twice};
  if (j.twice == 0) return std::nullopt;
  return Multiplet{j, Rational(3, 2) + (s.casimir() - l.casimir()) / (2 * j.casimir())};
}

}  // namespace lcse
