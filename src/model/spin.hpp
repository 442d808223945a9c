// The spin quantum number: a multiple of 1/2, or the symbol S.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "algebra/polynomial.hpp"

namespace lcse {

struct Spin {
  int twice = 1;  ///< 2S, or 0 for the symbol

  static Spin symbolic() { return {0}; }
  /// Reads "1/2", "1", "1.5" or "symbolic". Empty for anything else, and past limits::twice_spin.
  static std::optional<Spin> parse(std::string_view text);

  [[nodiscard]] bool is_symbolic() const { return twice == 0; }
  /// S(S+1) of a spin that is not symbolic.
  [[nodiscard]] Rational casimir() const { return Rational(twice * (twice + 2)) / 4; }
  /// "1/2", "1", "3/2", ... or "symbolic"
  [[nodiscard]] std::string name() const;
  bool operator==(const Spin&) const = default;
};

}  // namespace lcse
