// The temperature, the field and its direction, where a file gives them in words and not in a column.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/measurements/mentions.hpp"
#include "formats/text/direction.hpp"
#include "formats/text/physical_unit.hpp"

namespace lcse::measurements {

/// Where a file says something that we cannot read.
struct Unread {
  std::string text;
  std::size_t line = 0;  ///< 0 in a heading or a name
};

/// A value, or words for it that cannot be read, or neither. Such words never give way to an earlier value.
template <class Value>
struct Condition {
  std::optional<Value> value{};
  std::optional<Unread> unread{};
  std::string guessed_from{};  ///< the text of a line that gives the value without its name, among unknown words

  [[nodiscard]] bool is_named() const { return value || unread; }
  void update(const Condition& newer) {
    if (newer.is_named()) *this = newer;
  }
};

struct Conditions {
  Condition<double> temperature{};  ///< K
  Condition<double> field{};        ///< Oe
  Condition<FieldDirection> direction{};
  std::string field_unit{};                  ///< plainly spelled
  std::optional<double> less_temperature{};  ///< of a pattern that has been subtracted
  bool magnetic_only = false;                ///< of a specific heat
  std::string other{};  ///< what else tells these rows from others, such as "90 deg" or a comment in unknown words

  [[nodiscard]] bool any() const { return temperature.value || field.value || direction.value; }
  [[nodiscard]] bool any_named() const { return temperature.is_named() || field.is_named() || direction.is_named(); }
  [[nodiscard]] bool same_values(const Conditions& those) const;
  /// Takes over whatever `newer` states.
  void update(const Conditions& newer);
};

/// From a plainly spelled heading, label or name, which loses them: "m at 2 k (emu)" becomes "m (emu)".
Conditions take_conditions(std::string& plain, std::string_view as_written, DecimalMark mark);

/// A comment or a title, such as "T = 2 K" or "measured at 0.1 T, H || c".
struct Remark {
  Conditions conditions;
  Unread place{};
  bool understood = true;       ///< in every word
  bool mentions_field = false;  ///< without stating it, as "saturates near 20 T" does
};

Remark parse_remark(std::string_view text, std::size_t line, DecimalMark mark);

/// What the titles of a table say together. A line that is understood in full overrules one that is not, such as
/// "empty can: T = 300 K". If lines of equal rank disagree, the condition cannot be read.
Conditions merge_titles(const std::vector<Remark>& titles);

}  // namespace lcse::measurements
