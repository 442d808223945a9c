// The levels of one cluster, which give its thermodynamics at every temperature.
#pragma once

#include <cstdint>
#include <vector>

#include "observables/clusters/pieces.hpp"

namespace lcse {

/// What is wanted of a spectrum. Each includes those before it, and takes longer.
enum class SpectrumDetail : std::uint8_t { energies, moments, response };

/// With M the moment along the field, Kubo's formula takes the form of Van Vleck:
///
///     dM/dh = (<curie> - <moment>^2) / T + <van_vleck>.
struct ClusterLevel {
  double energy = 0;
  double moment = 0;     ///< M_nn
  double curie = 0;      ///< the sum of |M_mn|^2 over the levels m of the same energy
  double van_vleck = 0;  ///< the sum of 2 |M_mn|^2 / (E_m - E_n) over all others
};

/// Levels are of the same energy if they differ by less than this part of the largest. Closer ones would lose digits in
/// van_vleck.
inline constexpr double degenerate_part = 1e-9;

/// By rising energy.
using Levels = std::vector<ClusterLevel>;

/// Throws InputError if a matrix does not fit in memory.
Levels levels_of(const ClusterPiece& piece, const Hamiltonian& hamiltonian, const LocalTerms& terms,
                 SpectrumDetail detail, int threads);

enum class Thermal : std::uint8_t { free_energy, energy, entropy, specific_heat, moment, response };
using ThermalValues = Eigen::Matrix<double, 6, 1>;

/// In the order of Thermal. Each level is first lowered by `field` times its moment, which must then be conserved.
ThermalValues thermal_values(const Levels& levels, double temperature, double field = 0);

}  // namespace lcse
