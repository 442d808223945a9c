// What must hold for any bytes given as a data file: sound curves, or an InputError.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

#include "formats/measurements/measurement.hpp"
#include "support/error.hpp"

namespace lcse::test {

inline bool is_sound(const MeasuredCurve& curve) {
  const auto sound = [&](const MeasuredPoint& p) {
    const auto finite = [](double value) { return std::isfinite(value); };
    return std::ranges::all_of(std::array{p.temperature, p.field, p.value, p.error, p.q[0], p.q[1], p.q[2]}, finite) &&
           p.temperature > 0 && p.field >= 0 && p.error >= 0 && (p.error > 0) == (curve.points.front().error > 0);
  };
  const auto swept = [&](const MeasuredPoint& p) {
    return curve.kind < CurveKind::magnetisation    ? p.temperature
           : curve.kind == CurveKind::magnetisation ? p.field
                                                    : p.q[0];
  };
  return !curve.points.empty() && std::ranges::all_of(curve.points, sound) &&
         std::ranges::is_sorted(curve.points, {}, swept);
}

inline void check_measurement(std::string_view bytes, const MeasurementOptions& options) {
  MeasuredFile read;
  try {
    read = read_measured_file("fuzz", bytes, options);
  } catch (const InputError&) {
    return;
  }
  if (read.curves.empty() || !std::ranges::all_of(read.curves, is_sound)) std::abort();
}

/// Checks the bytes without options, and with those that carry most files through to the end.
inline void check_measurement(std::string_view bytes) {
  MeasurementOptions options;
  check_measurement(bytes, options);
  options.field = 1000;
  options.mass = 20;
  options.molar_mass = 250;
  options.temperature = 10;
  options.wavelength = 2;
  options.all_sweeps = true;
  options.anisotropic_model = true;
  // The first line is tried as the value of each option that has a language of its own.
  for (const char* name : {"columns", "direction", "unit", "field", "mass"}) {
    try {
      MeasurementOptions changed = options;
      set_measurement_option(changed, name, std::string(bytes.substr(0, bytes.find('\n'))));
      options = changed;
    } catch (const InputError&) {
      continue;
    }
  }
  check_measurement(bytes, options);
}

}  // namespace lcse::test
