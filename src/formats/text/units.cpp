#include "formats/text/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <vector>

namespace lcse {
namespace {

constexpr double minute = 60;
constexpr double hour = 3600;
constexpr double day = 86400;

std::string two_digits(double value, std::string_view unit) {
  if (value >= 1e6) return fmt::format("{:.0e} {}", value, unit);
  return fmt::format("{:.{}f} {}", value, value < 1 ? 2 : value < 10 ? 1 : 0, unit);
}

/// The numbers of a duration, and what follows each.
struct Fields {
  std::vector<double> numbers;
  std::vector<std::string> marks;
};

std::optional<Fields> split_fields(std::string_view text) {
  Fields fields;
  while (!text.empty()) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789."));
    const auto [end, error] =
        std::from_chars(digits.data(), digits.data() + digits.size(), fields.numbers.emplace_back());
    if (error != std::errc{} || end != digits.data() + digits.size()) return std::nullopt;
    text.remove_prefix(digits.size());
    std::string& mark = fields.marks.emplace_back(text.substr(0, text.find_first_of("0123456789.")));
    text.remove_prefix(mark.size());
    std::erase(mark, ' ');
  }
  return fields;
}

}  // namespace

std::string format_duration(double seconds) {
  if (seconds < 100) return two_digits(seconds, "s");
  if (seconds < 100 * minute) return two_digits(seconds / minute, "min");
  if (seconds < 2 * day) return two_digits(seconds / hour, "h");
  return seconds < 730 * day ? two_digits(seconds / day, "days") : two_digits(seconds / (365.25 * day), "years");
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"kB", "MB", "GB", "TB"}) {
    bytes /= 1000;
    if (bytes < 1000) return two_digits(bytes, unit);
  }
  return two_digits(bytes / 1000, "PB");
}

std::string format_count(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::optional<double> parse_duration(std::string_view text) {
  static const std::map<std::vector<std::string>, std::vector<double>> clock_forms{
      {{""}, {1}},
      {{":", ""}, {minute, 1}},
      {{":", ":", ""}, {hour, minute, 1}},
      {{"-", ""}, {day, hour}},
      {{"-", ":", ""}, {day, hour, minute}},
      {{"-", ":", ":", ""}, {day, hour, minute, 1}}};
  static const std::map<std::string, double> units{{"ms", 1e-3},    {"s", 1},    {"sec", 1}, {"m", minute},
                                                   {"min", minute}, {"h", hour}, {"d", day}};
  const std::optional<Fields> fields = split_fields(text);
  if (!fields || fields->numbers.empty()) return std::nullopt;
  const auto form = clock_forms.find(fields->marks);
  double seconds = 0;
  for (std::size_t i = 0; i < fields->numbers.size(); ++i) {
    if (form == clock_forms.end() && !units.contains(fields->marks[i])) return std::nullopt;
    seconds += fields->numbers[i] * (form != clock_forms.end() ? form->second[i] : units.at(fields->marks[i]));
  }
  return seconds;
}

}  // namespace lcse
