// What a wrong unit does to the fitted g.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "formats/measurements/measurement.hpp"

namespace lcse {

std::optional<std::string> likely_unit_mistake(double g, const std::string& name, std::optional<double> largest) {
  if (largest) {
    const double in_cgs = g / std::sqrt(4 * std::numbers::pi);
    return fmt::format(
        "{} = {:.3g} is implausible: no ion with this spin has more than {:.3g}; {}", name, g, *largest,
        in_cgs > *largest
            ? "check --unit, --field and the masses"
            : fmt::format("the data may be in SI units, which are 4 pi larger (--unit '1e-6 m3/mol' gives {:.3g}), "
                          "or a formula unit may hold several spins (--spins-per-formula)",
                          in_cgs));
  }
  struct Mistake {
    double below;  // chi over what it would be for g = 2.1
    const char* cause;
  };
  constexpr std::array mistakes{
      Mistake{3e-5, "the data may be in m3/mol, or for the whole sample and not for a mole (--unit)"},
      Mistake{2e-4, "a field in Oe may have been taken for tesla (--field), or the data may be per gram (--unit)"},
      Mistake{0.03, "the data may be per gram (--unit), or a mass may be 1000 times off (--mass is in mg)"},
      Mistake{0.12, "the data may have been divided by 4 pi (--unit), or the spin may be smaller than the model's"},
      Mistake{0.6, "check --spins-per-formula, the masses, and whether the spin is smaller than the model's"},
      Mistake{1.55, nullptr},
      Mistake{
          9, "a formula unit may hold several spins (--spins-per-formula), or the spin may be larger than the model's"},
      Mistake{17,
              "the data may be in SI units, which are 4 pi larger (--unit '1e-6 m3/mol'), or the spin may be larger"},
      Mistake{500, "the data may be chi T (--quantity), or a moment that is not divided by the field (--field)"},
      Mistake{3000,
              "the data may be in 1e-3 emu/mol (--unit) or not divided by the field (--field), or a mass in g may have "
              "been taken for mg (--mass)"},
      Mistake{std::numeric_limits<double>::infinity(),
              "a field in tesla may have been taken for Oe (--field), or the data may be 1/chi (--quantity)"},
  };
  const double ratio = g * g / (2.1 * 2.1);
  const auto* mistake = std::ranges::find_if(mistakes, [&](const Mistake& m) { return ratio < m.below; });
  if (mistake == mistakes.end() || mistake->cause == nullptr) return std::nullopt;
  return fmt::format("{} = {:.3g} is implausible: the susceptibility is {:.3g} times what g = 2.1 would give; {}", name,
                     g, ratio, mistake->cause);
}

}  // namespace lcse
