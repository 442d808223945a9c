// The lattice's part of a specific heat, which is the same in every field: odd powers of T, Debye's function, Einstein
// modes, or the scaled curve of a non-magnetic analogue.
#pragma once

#include "fit/problem.hpp"

namespace lcse {

void add_lattice_heat(Problem& problem, std::size_t curve);

/// All files share one lattice, except those with a scale of their own or another way to describe it. For those, this
/// is " (file)", which ends the names of their terms.
std::string lattice_suffix(const Problem& problem, std::size_t curve);

/// C(T) from a table of positive values, by parabolas in the logarithms.
std::function<double(double)> interpolated_heat(Samples table);

}  // namespace lcse
