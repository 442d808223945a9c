// Elements and oxidation states in the names of atoms, and the spins that they suggest.
#pragma once

#include <optional>
#include <string>

namespace lcse {

/// The element of a type symbol or label such as Cu2+, CU1 or O1W; "" if it starts with none.
std::string element_in(const std::string& symbol);

/// The oxidation state in Cu2+, Cu+2, Cu+ or O2-. There is none in Cu2, Cu0+ or Fe2.5+.
std::optional<int> charge_in(const std::string& symbol);

/// 2S by Hund's first rule, for the ions that usually follow it: most of the 3d series, those of the 4d and 5d series
/// where no crystal field can change it, and rare earths without an orbital moment. It is 0 for a closed shell.
std::optional<int> usual_twice_spin(const std::string& element, int charge);

}  // namespace lcse
