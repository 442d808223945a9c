// What a measurement holds beside the magnet: for chi a constant and the Curie tail of impurities, and for scattering
// a smooth background.
#pragma once

#include "fit/problem.hpp"

namespace lcse {

/// Names the choice among a constant and a tail.
inline constexpr const char* magnetic_subject = "chi";

void add_backgrounds(Problem& problem, const FitSettings& settings);

/// In emu K/mol. A tail over this is the fraction of the spins that are free.
double curie_constant_for_g_2(const Model& model);

/// Far below the couplings chi of the magnet is smooth, so chi T = tail + a T + b T^2 + ... shows the tail without any
/// series. Nothing if the coldest samples do not follow that law, or if the tail would be a large part of the spins.
std::optional<Estimate> tail_from_cold_points(const Curve& curve, const Model& model);

}  // namespace lcse
