// Space groups as crystallographers write them: operations, Hall symbols, Hermann-Mauguin symbols and numbers.
#pragma once

#include <string>
#include <vector>

#include "model/crystal.hpp"

namespace lcse {

/// A space group with one choice of axes and origin.
struct GroupSetting {
  std::string name;  ///< "F d -3 m:2", or "" for a list of operations
  int number = 0;    ///< in the International Tables, or 0
  Operations operations;
};

/// Reads "-y,x-y,z+1/3", "-1/2x-3/2y,1/2x-1/2y,z+0.5", and the time reversal in "x,y,z+1/2,-1", which it drops.
/// So it does with the phases of an incommensurate structure, in "x2,x1,-x3,x4+1/2,-1".
/// Throws InputError without a place.
SpaceGroupOperation parse_operation(const std::string& text);

/// The number of the group if the operations are one of its tabulated settings, or 0.
int tabulated_number(const Operations& operations);

// Each gives all the settings that its argument can mean, and none if it cannot be read.
std::vector<GroupSetting> settings_of_hall_symbol(std::string symbol);
/// Knows short, full and old symbols: Fm-3m, F 4/m -3 2/m, Fm3m, P2_1/c, R -3 m H, F d -3 m Z.
std::vector<GroupSetting> settings_of_symbol(const std::string& symbol);
std::vector<GroupSetting> settings_of_number(int number);

}  // namespace lcse
