// What a magnetometer sees beside the magnet, in any kind of curve: a constant susceptibility, and free impurity spins.
#pragma once

#include "fit/problem.hpp"

namespace lcse {

/// Names the choices among those terms.
inline constexpr const char* magnetic_subject = "chi";

/// How a kind of curve shows them.
struct Magnetometry {
  /// The value for a susceptibility of 1 emu/mol.
  double (*of_constant)(const Sample&);
  /// The same for free spins 1/2 with g = 2 and a Curie constant of 1 emu K/mol, at this temperature.
  double (*of_free_spins)(const Sample&, double temperature);
};

/// `suffix` ends the names of the terms. Curves with the same suffix share them.
void add_magnetometry_terms(Problem& problem, std::size_t curve, const Magnetometry& shows, const std::string& suffix);

/// Below a maximum chi may fall to zero while its error does not. So the size is the largest value at that temperature
/// or above.
void size_by_envelope(Samples& samples);

/// In emu K/mol. A tail over this is the fraction of the spins that are free.
double curie_constant_for_g_2(const Model& model);

}  // namespace lcse
