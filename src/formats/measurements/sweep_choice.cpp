#include "formats/measurements/sweep_choice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/measurements/sweeps.hpp"
#include "formats/text/spelling.hpp"
#include "support/quoting.hpp"

namespace lcse::measurements {
namespace {

using Choice = std::vector<std::size_t>;

constexpr std::size_t most_listed = 40;

CurveKind kind_of(const Sweep& sweep) { return sweep.source->columns.kind; }

/// The operator's last comment before the middle of a sweep.
std::string_view comment_on(const Sweep& sweep) {
  const Readings& readings = *sweep.source;
  const DataPoint& middle = sweep.points[sweep.points.size() / 2];
  if (!readings.sheet.from_instrument) return readings.table.blocks[middle.block].label;
  const auto label = readings.labels.upper_bound(middle.line);
  return label == readings.labels.begin() || kind_of(sweep) == CurveKind::specific_heat ? "" : std::prev(label)->second;
}

std::string describe(const Sweep& sweep) {
  const auto& [readings, points, setting] = sweep;
  const double unit = parse_field_unit(setting.field_unit).value_or(0);
  const bool is_plain = unit > 0 && !is_digit(setting.field_unit.front());
  const std::string unit_name = is_plain ? field_unit_name(setting.field_unit) : "Oe";
  const double size = is_plain ? unit : 1;
  std::string text = fmt::format("{} points", points.size());
  const auto [cold, warm] = std::ranges::minmax(points, {}, &DataPoint::temperature);
  if (kind_of(sweep) == CurveKind::magnetisation) {
    const auto [weak, strong] = std::ranges::minmax(points, {}, &DataPoint::field);
    text += fmt::format(" from {:.5g} to {:.5g} {}", weak.field / size, strong.field / size, unit_name);
  }
  text += setting.temperature.value ? fmt::format(" at {:.4g} K", *setting.temperature.value)
                                    : fmt::format(" from {:.4g} to {:.4g} K", cold.temperature, warm.temperature);
  if (setting.field.value) text += fmt::format(" at {:.5g} {}", *setting.field.value / size, unit_name);
  if (readings->sheet.from_instrument && kind_of(sweep) == CurveKind::susceptibility) {
    text += cold.line < warm.line ? ", warming" : ", cooling";
  }
  const std::string remark = remark_on(sweep);
  if (!remark.empty()) return text + ", " + remark;
  return setting.direction.value ? text + ", " + direction_label(*setting.direction.value) : text;
}

InputError choice_needed(const std::vector<Sweep>& sweeps) {
  const CurveKind kind = kind_of(sweeps.front());
  const char* noun = against_temperature(kind)          ? "temperature sweep"
                     : kind == CurveKind::magnetisation ? "isotherm"
                                                        : "pattern";
  std::string message =
      fmt::format("it holds {} {}{}; choose with --sweep NUMBER:", sweeps.size(), noun, sweeps.size() == 1 ? "" : "s");
  for (std::size_t i = 0; i < std::min(sweeps.size(), most_listed); ++i) {
    message += fmt::format("\n  {}: {}", i + 1, describe(sweeps[i]));
  }
  if (sweeps.size() > most_listed) message += "\n  ...";
  if (sweeps.size() > 1) message += "\n--sweep all fits each as a curve of its own";
  if (sweeps.size() >= 5 && kind == CurveKind::susceptibility) message += ", and --quantity 'M(H)' reads isotherms";
  return sweeps.front().source->sheet.error(message);
}

/// Keeps the sweeps at the temperature, field and direction that the options give, as far as there are such.
void keep_matching(Choice& choice, const std::vector<Sweep>& sweeps, const MeasurementOptions& options) {
  const auto keep = [&](const auto& matches) {
    const auto fails = [&](std::size_t i) { return !matches(sweeps[i].setting); };
    if (!std::ranges::all_of(choice, fails)) std::erase_if(choice, fails);
  };
  keep([&](const Conditions& c) {
    return options.field && c.field.value && same_field(*options.field, *c.field.value);
  });
  keep([&](const Conditions& c) {
    return options.temperature && c.temperature.value && same_temperature(*options.temperature, *c.temperature.value);
  });
  keep([&](const Conditions& c) { return options.direction && points_along(c.direction.value, *options.direction); });
}

bool go_together(const Choice& choice, const std::vector<Sweep>& sweeps, const MeasurementOptions& options) {
  if (choice.size() == 1 || options.all_sweeps) return true;
  const bool susceptibility = kind_of(sweeps.front()) == CurveKind::susceptibility;
  const auto has_other = [&](std::size_t i) { return !sweeps[i].setting.other.empty(); };
  if (!against_temperature(kind_of(sweeps.front())) && std::ranges::none_of(choice, has_other)) return true;
  return choice.size() <= limits::data_columns && std::ranges::all_of(choice, [&](std::size_t i) {
           const Conditions& setting = sweeps[i].setting;
           const auto is_alike = [&](std::size_t j) {
             const Conditions& other = sweeps[j].setting;
             // A curve whose field is not named may have been measured in any.
             const bool field_differs = other.field.value && setting.field.value
                                            ? !same_field(*other.field.value, *setting.field.value)
                                            : other.field.value != setting.field.value && other.other == setting.other;
             return other.direction.value == setting.direction.value && (susceptibility || !field_differs) &&
                    same_temperature(other.temperature.value.value_or(0), setting.temperature.value.value_or(0));
           };
           return (!susceptibility || (options.anisotropic_model && setting.direction.value)) &&
                  std::ranges::count_if(choice, is_alike) == 1;
         });
}

/// Sweeps of a susceptibility that were chosen by number are one curve, unless their directions count.
void join_sweeps(std::vector<Sweep>& sweeps, const MeasurementOptions& options) {
  std::vector<Sweep> joined;
  for (Sweep& sweep : sweeps) {
    const auto same = std::ranges::find_if(joined, [&](const Sweep& other) {
      return other.source == sweep.source &&
             (!options.anisotropic_model || other.setting.direction.value == sweep.setting.direction.value);
    });
    if (same == joined.end()) {
      joined.push_back(std::move(sweep));
      continue;
    }
    same->points.insert(same->points.end(), sweep.points.begin(), sweep.points.end());
    if (same->setting.direction.value != sweep.setting.direction.value) same->setting.direction.value.reset();
  }
  sweeps = std::move(joined);
}

}  // namespace

std::vector<Sweep> choose_sweeps(std::vector<Sweep> sweeps, const MeasurementOptions& options) {
  Choice choice(sweeps.size());
  std::iota(choice.begin(), choice.end(), 0);
  if (options.sweeps.empty()) {
    keep_matching(choice, sweeps, options);
    // The option would correct the field of a susceptibility, but cannot stand for two different ones.
    const auto is_at_other_field = [&](std::size_t i) {
      return !same_field(sweeps[i].setting.field.value.value_or(0),
                         sweeps[choice.front()].setting.field.value.value_or(0));
    };
    const bool contradicted = options.field && kind_of(sweeps.front()) == CurveKind::susceptibility &&
                              std::ranges::any_of(choice, is_at_other_field);
    if (contradicted || !go_together(choice, sweeps, options)) throw choice_needed(sweeps);
  } else {
    std::erase_if(choice, [&](std::size_t i) { return std::ranges::count(options.sweeps, i + 1) == 0; });
    if (choice.size() != options.sweeps.size()) throw choice_needed(sweeps);
  }
  std::vector<Sweep> chosen;
  for (const std::size_t i : choice) {
    Readings& readings = *sweeps[i].source;
    if ((readings.has_field || sweeps.size() > 1 || sweeps[i].setting.any()) && chosen.size() < most_listed) {
      readings.notes.push_back(fmt::format("sweep {} of {}: {}", i + 1, sweeps.size(), describe(sweeps[i])));
    }
    chosen.push_back(std::move(sweeps[i]));
  }
  if (!options.sweeps.empty() && kind_of(chosen.front()) == CurveKind::susceptibility) join_sweeps(chosen, options);
  return chosen;
}

std::string remark_on(const Sweep& sweep) {
  if (sweep.source->one_of_several) return sweep.source->sheet.describe(sweep.source->columns.data);
  if (!sweep.setting.other.empty()) return printable(sweep.setting.other);
  const std::string_view comment = comment_on(sweep);
  return comment.empty() ? "" : in_quotes(comment);
}

std::string label_of(const Conditions& setting) {
  std::vector<std::string> parts;
  if (setting.temperature.value) parts.push_back(fmt::format("{:.3g} K", *setting.temperature.value));
  if (setting.field.value) parts.push_back(fmt::format("{:.3g} T", std::abs(*setting.field.value) / 1e4));
  if (setting.direction.value) parts.push_back(direction_label(*setting.direction.value));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace lcse::measurements
