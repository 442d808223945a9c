// The kinds of measured curve. A kind is a value of CurveKind and a row of curve_kinds. What a fit must know of it is
// in its file in fit/curves/.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace lcse {

enum class CurveKind : std::uint8_t {
  susceptibility,               ///< M / H
  specific_heat,                ///< at a constant field
  magnetisation,                ///< an isotherm M(H)
  powder_scattering,            ///< I(Q) at one temperature
  crystal_scattering,           ///< I(h, k, l) at one temperature
  differential_susceptibility,  ///< dM/dH in a bias field
};

/// What changes along a curve.
enum class Swept : std::uint8_t { temperature, field, q, wave_vector };

struct CurveKindFacts {
  CurveKind kind;
  std::string_view name;  ///< in JSON
  Swept swept;
  const char* noun;   ///< in sentences
  const char* title;  ///< of its pictures; this and the next are in the marks of report/label.hpp
  const char* axis;   ///< of its values
};

inline constexpr std::array curve_kinds{
    CurveKindFacts{CurveKind::susceptibility, "susceptibility", Swept::temperature, "susceptibility", "Susceptibility",
                   "$χ$ (emu/mol)"},
    CurveKindFacts{CurveKind::specific_heat, "specific_heat", Swept::temperature, "specific heat", "Specific heat",
                   "$C$ (J/(mol K))"},
    CurveKindFacts{CurveKind::magnetisation, "magnetisation", Swept::field, "magnetisation", "Magnetisation",
                   "$M$ ($μ$_{B} per spin)"},
    CurveKindFacts{CurveKind::powder_scattering, "powder_scattering", Swept::q, "powder scattering",
                   "Diffuse scattering", "intensity"},
    CurveKindFacts{CurveKind::crystal_scattering, "crystal_scattering", Swept::wave_vector, "single-crystal scattering",
                   "Diffuse scattering", "measured intensity"},
    CurveKindFacts{CurveKind::differential_susceptibility, "differential_susceptibility", Swept::temperature,
                   "AC susceptibility", "AC susceptibility", "d$M$/d$H$ (emu/mol)"},
};

inline const CurveKindFacts& facts_of(CurveKind kind) {
  return *std::ranges::find(curve_kinds, kind, &CurveKindFacts::kind);
}

inline bool against_temperature(CurveKind kind) { return facts_of(kind).swept == Swept::temperature; }

inline bool is_scattering(CurveKind kind) {
  return facts_of(kind).swept == Swept::q || facts_of(kind).swept == Swept::wave_vector;
}

}  // namespace lcse
