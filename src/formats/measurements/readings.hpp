// What a file holds in one column of data, before sweeps are chosen and units converted.
#pragma once

#include <map>
#include <set>

#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

struct Readings {
  Sheet sheet;
  Columns columns;
  PointTable table;
  bool one_of_several = false;                     ///< columns of data side by side
  bool has_field = false;                          ///< in a column or in words
  std::map<std::size_t, std::string_view> labels;  ///< the operator's comments, by line
  std::optional<double> mass;                      ///< mg
  std::optional<double> molar_mass;                ///< g/mol
  std::optional<double> atoms;                     ///< in a formula unit
  Notes notes;
  Notes warnings;
  std::set<std::string_view> options_used;  ///< of those that not every file needs
};

/// One run of the temperature or of the field, or one pattern.
struct Sweep {
  Readings* source = nullptr;
  std::vector<DataPoint> points;
  Conditions setting;  ///< what was held fixed, as far as it is known
};

}  // namespace lcse::measurements
