// The limits on a model. Input past them is refused before any work starts.
#pragma once

namespace lcse::limits {

inline constexpr int order = 24;
inline constexpr int couplings = 32;  ///< distinct pairs of coupling and fixed ratio
inline constexpr int dimension = 8;
inline constexpr int sites = 1024;           ///< per cell
inline constexpr int neighbours = 1024;      ///< per site
inline constexpr int bonds = 65536;          ///< per cell
inline constexpr int cell_offset = 1000000;  ///< in each direction
inline constexpr int twice_spin = 2000;
inline constexpr int threads = 4096;  ///< per rank

}  // namespace lcse::limits
