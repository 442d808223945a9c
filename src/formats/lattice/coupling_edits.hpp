// The keys `keep` and `couplings`, which drop, rename, merge and tie couplings, and the names and ratios in them.
#pragma once

#include <string>

#include "formats/text/setting.hpp"
#include "model/lattice.hpp"

namespace lcse {

/// Applies the `keep` of a map and then its `couplings`, where it has them.
void edit_couplings(const Setting& map, Lattice& lattice);

/// An exact number: 2, -1/3 or 0.27.
mpq_class read_ratio(const Setting& setting);

/// Refuses, at `place`, a name that is empty, too long or holds control characters.
void check_name(const std::string& name, const Setting& place);
/// Also refuses a name that could not be written in `--couplings J1=1,J2=2`.
void check_coupling_name(const std::string& name, const Setting& place);

}  // namespace lcse
