// What must hold for any bytes given as a data file: a sound curve, or an InputError.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "formats/measurements/measurement.hpp"
#include "support/error.hpp"

namespace lcse::test {

inline void check_measurement(std::string_view bytes, const MeasurementOptions& options) {
  Measurement read;
  try {
    read = read_measurement("fuzz", bytes, options);
  } catch (const InputError&) {
    return;
  }
  const auto finite = [](double value) { return std::isfinite(value); };
  const auto positive = [](double value) { return std::isfinite(value) && value > 0; };
  const bool sizes_agree = !read.chi.empty() && read.temperatures.size() == read.chi.size() &&
                           (read.errors.empty() || read.errors.size() == read.chi.size());
  if (!sizes_agree || !std::ranges::all_of(read.temperatures, positive) || !std::ranges::is_sorted(read.temperatures) ||
      !std::ranges::all_of(read.chi, finite) || !std::ranges::all_of(read.errors, positive)) {
    std::abort();
  }
}

/// Checks the bytes without options, and with those that carry most files through to the end.
inline void check_measurement(std::string_view bytes) {
  MeasurementOptions options;
  check_measurement(bytes, options);
  options.field = 1000;
  options.mass = 20;
  options.molar_mass = 250;
  options.sweeps = {1};
  check_measurement(bytes, options);
}

}  // namespace lcse::test
