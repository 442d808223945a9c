// Physical constants, from CODATA 2018.
#pragma once

namespace lcse::constants {

inline constexpr double boltzmann = 1.380649e-23;             // J/K
inline constexpr double avogadro = 6.02214076e23;             // 1/mol
inline constexpr double planck = 6.62607015e-34;              // J s
inline constexpr double speed_of_light = 299792458;           // m/s
inline constexpr double elementary_charge = 1.602176634e-19;  // C
inline constexpr double bohr_magneton = 9.2740100783e-24;     // J/T

inline constexpr double gas_constant = avogadro * boltzmann;  // J/(mol K)
inline constexpr double kelvin_per_tesla = bohr_magneton / boltzmann;
inline constexpr double mev_per_kelvin = 1e3 * boltzmann / elementary_charge;
inline constexpr double wavenumbers_per_kelvin = boltzmann / (100 * planck * speed_of_light);
/// N_A mu_B^2 / k_B in emu K/mol: chi = curie_unit * g^2 * (chi / beta) / T.
inline constexpr double curie_unit = 0.1 * avogadro * bohr_magneton * bohr_magneton / boltzmann;

}  // namespace lcse::constants
