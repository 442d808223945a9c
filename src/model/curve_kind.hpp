// The kinds of measured curve. A kind is declared here and nowhere else: a value of CurveKind and a row of curve_kinds.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace lcse {

enum class CurveKind : std::uint8_t {
  susceptibility,      ///< M / H
  specific_heat,       ///< at a constant field
  magnetisation,       ///< an isotherm M(H)
  powder_scattering,   ///< I(Q) at one temperature
  crystal_scattering,  ///< I(h, k, l) at one temperature
};

/// What changes along a curve.
enum class Swept : std::uint8_t { temperature, field, q, wave_vector };

struct CurveKindFacts {
  CurveKind kind;
  std::string_view name;  ///< in JSON
  Swept swept;
};

inline constexpr std::array curve_kinds{
    CurveKindFacts{CurveKind::susceptibility, "susceptibility", Swept::temperature},
    CurveKindFacts{CurveKind::specific_heat, "specific_heat", Swept::temperature},
    CurveKindFacts{CurveKind::magnetisation, "magnetisation", Swept::field},
    CurveKindFacts{CurveKind::powder_scattering, "powder_scattering", Swept::q},
    CurveKindFacts{CurveKind::crystal_scattering, "crystal_scattering", Swept::wave_vector},
};

inline const CurveKindFacts& facts_of(CurveKind kind) {
  return *std::ranges::find(curve_kinds, kind, &CurveKindFacts::kind);
}

inline bool against_temperature(CurveKind kind) { return facts_of(kind).swept == Swept::temperature; }

inline bool is_scattering(CurveKind kind) {
  return facts_of(kind).swept == Swept::q || facts_of(kind).swept == Swept::wave_vector;
}

}  // namespace lcse
