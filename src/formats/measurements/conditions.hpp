// The temperature, the field and its direction, where a file gives them in words and not in a column.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/measurements/measurement.hpp"

namespace lcse::measurements {

struct Conditions {
  std::optional<double> temperature{};  ///< K
  std::optional<double> field{};        ///< Oe
  std::optional<FieldDirection> direction{};
  bool magnetic_only = false;  ///< of a specific heat

  [[nodiscard]] bool any() const { return temperature || field || direction; }
  /// Takes over whatever `newer` states.
  void update(const Conditions& newer);
  bool operator==(const Conditions&) const = default;
};

/// From a plainly spelled heading or name, which loses them: "m at 2 k (emu)" becomes "m (emu)".
Conditions take_conditions(std::string& plain);

/// From a comment or a title, such as "T = 2 K" or "measured at 0.1 T, H || c". "T_N = 3 K" states none.
Conditions conditions_in_comment(std::string_view text);

}  // namespace lcse::measurements
