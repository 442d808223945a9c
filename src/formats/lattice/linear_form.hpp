// Exact sums of multiples of names, such as J + K/2 - sqrt(3)/2*G.
#pragma once

#include <string>
#include <vector>

#include "formats/text/setting.hpp"
#include "model/matrix.hpp"

namespace lcse {

/// Reads names, decimals, + - * /, brackets and sqrt(3). A number may stand directly before a name, as in 2/3 J. New
/// names are added to `names`, and a plain number is a multiple of `no_name`.
LinearForm read_linear_form(const Setting& setting, std::vector<std::string>& names);

/// The same, but refuses a plain number other than 0: each term of H is a multiple of a coupling.
LinearForm read_coupling_form(const Setting& setting, std::vector<std::string>& names);

/// An exact number: 2, -1/3 or 0.27.
mpq_class read_ratio(const Setting& setting);

/// Refuses, at `place`, a name that is empty, too long or holds control characters.
void check_name(const std::string& name, const Setting& place);
/// Also refuses a name that could not be written in `--couplings J1=1,J2=2`.
void check_coupling_name(const std::string& name, const Setting& place);

}  // namespace lcse
