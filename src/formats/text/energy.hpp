// Energies as people quote them: 13.1, 13.1K, 1.13meV or 9.1/cm.
#pragma once

#include <string>
#include <string_view>

namespace lcse {

/// The energy in kelvin, from a number or arithmetic with an optional unit: K, mK, eV, meV, ueV, 1/cm (also written
/// /cm, cm-1 or cm^-1), GHz or THz. Throws InputError, without a place, for anything else.
double parse_energy(std::string_view text);

/// Arithmetic with each unit written as a factor: "J1 + 0.5meV" becomes "J1 + 0.5*11.6045...".
std::string in_kelvin(std::string_view text);

}  // namespace lcse
