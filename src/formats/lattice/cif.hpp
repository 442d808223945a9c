// Crystal structures in CIF files.
#pragma once

#include <string>
#include <vector>

#include "formats/lattice/space_group.hpp"

namespace lcse {

/// One of the things that a file says about its space group.
struct SymmetryStatement {
  std::string place;                   ///< "file:line"
  std::string words;                   ///< "the symbol 'F m -3 m'"
  std::vector<GroupSetting> settings;  ///< what it can mean; none if it cannot be read
};

struct CifStructure {
  Crystal crystal;  ///< without operations
  /// The most explicit first: the listed operations, the Hall symbol, the Hermann-Mauguin symbol, the number.
  std::vector<SymmetryStatement> symmetry;
  bool is_magnetic = false;     ///< whether the operations are those of a magnetically ordered state
  std::string child_transform;  ///< the cell of that state in the axes of its parent, such as "2a,b,c;0,0,0", or ""
};

/// The structure in the data block named `block`, or the only one if that is "". `source` names the file in messages.
CifStructure parse_cif(const std::string& text, const std::string& source, const std::string& block = "");

}  // namespace lcse
