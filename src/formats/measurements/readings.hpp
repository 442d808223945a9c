// What a file holds, whichever its kind, before sweeps are chosen and units converted.
#pragma once

#include <map>

#include "formats/measurements/sheet.hpp"

namespace lcse::measurements {

struct Readings {
  Sheet sheet;
  Columns columns;
  std::vector<DataPoint> points;
  bool in_time_order = false;                      ///< so that a turn of the temperature starts a new sweep
  std::map<std::size_t, std::string_view> labels;  ///< the operator's comments, by line
  std::optional<double> mass;                      ///< mg
  std::optional<double> molar_mass;                ///< g/mol
  Notes notes;
};

}  // namespace lcse::measurements
