// Crystal structures in CIF files.
#pragma once

#include <string>

#include "model/crystal.hpp"

namespace lcse {

/// The structure in the data block named `block`, or the only one if that is "". `source` names the file in messages.
Crystal parse_cif(const std::string& text, const std::string& source, const std::string& block = "");

}  // namespace lcse
