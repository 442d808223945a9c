// Reads the values of options.
#include "formats/options/option_values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <boost/algorithm/string/trim.hpp>
#include <cmath>
#include <filesystem>

#include "formats/text/energy.hpp"
#include "formats/text/expression.hpp"
#include "formats/text/units.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace lcse {
namespace {

constexpr double longest_sequence = 100000;

}  // namespace

void refuse_option(std::string_view option, std::string_view reason) {
  throw InputError(fmt::format("--{}: {}", option, reason));
}

std::optional<std::string> text_option(const OptionValues& values, const std::string& option) {
  if (values.count(option) == 0) return std::nullopt;
  return values[option].as<std::string>();
}

std::optional<double> positive_option(const OptionValues& values, const std::string& option) {
  const std::optional<std::string> text = text_option(values, option);
  if (!text) return std::nullopt;
  return parse_positive(option, *text);
}

std::optional<double> duration_option(const OptionValues& values, const std::string& option) {
  const std::optional<std::string> text = text_option(values, option);
  if (!text) return std::nullopt;
  const std::optional<double> seconds = parse_duration(*text);
  if (!seconds)
    refuse_option(option, fmt::format("'{}' is not a duration; write it as 90s, 10m, 1h30m or 12:00:00", *text));
  return seconds;
}

std::optional<int> integer_option(const OptionValues& values, const std::string& option, int lowest, int highest) {
  const std::optional<std::string> text = text_option(values, option);
  if (!text) return std::nullopt;
  return parse_integer(option, *text, lowest, highest);
}

std::optional<std::string> output_option(const OptionValues& values, const std::string& option) {
  std::optional<std::string> name = text_option(values, option);
  if (name) check_output(option, *name);
  return name;
}

void check_output(std::string_view option, const std::string& name) {
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::absolute(name, ignored).parent_path();
  if (!is_directory(folder, ignored)) refuse_option(option, fmt::format("there is no folder '{}'", folder.string()));
  if (name.ends_with(".h5")) {
    refuse_option(option, fmt::format("'{}' could be a results file; choose another name", name));
  }
}

std::optional<std::size_t> choice_option(const OptionValues& values, const std::string& option,
                                         const std::vector<std::string>& choices) {
  const std::optional<std::string> word = text_option(values, option);
  if (!word) return std::nullopt;
  return choose(option, *word, choices);
}

std::vector<std::string> list_option(const OptionValues& values, const std::string& option) {
  std::vector<std::string> items;
  if (values.count(option) == 0) return items;
  for (const std::string& list : values[option].as<std::vector<std::string>>()) {
    for (std::string& item : split_at(list, ',')) items.push_back(std::move(item));
  }
  return items;
}

std::vector<std::pair<std::string, std::string>> given_options(const OptionValues& values) {
  std::vector<std::pair<std::string, std::string>> given;
  for (const auto& [name, value] : values) {
    if (const auto* text = boost::any_cast<std::string>(&value.value())) {
      given.emplace_back(name, *text);
    } else if (const auto* list = boost::any_cast<std::vector<std::string>>(&value.value())) {
      for (const std::string& item : *list) given.emplace_back(name, item);
    }
  }
  return given;
}

std::vector<std::string> split_at(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  for (std::string& part : parts) boost::trim(part);
  return parts;
}

std::size_t choose(std::string_view option, const std::string& word, const std::vector<std::string>& choices) {
  const auto found = std::ranges::find(choices, word);
  if (found != choices.end()) return found - choices.begin();
  const std::string nearest = word.size() > 2 ? nearest_word(word, choices) : "";
  refuse_option(option, fmt::format("'{}' is not one of {}{}", word, fmt::join(choices, ", "),
                                    nearest.empty() ? "" : "; did you mean " + nearest + "?"));
}

double parse_number(std::string_view option, const std::string& text) {
  try {
    return evaluate_expression(text);
  } catch (const InputError& error) {
    refuse_option(option, fmt::format("{}; this option takes no units", error.what()));
  }
}

double parse_positive(std::string_view option, const std::string& text) {
  const double value = parse_number(option, text);
  if (value <= 0) refuse_option(option, "give a number above 0");
  return value;
}

int parse_integer(std::string_view option, const std::string& text, int lowest, int highest) {
  const double value = parse_number(option, text);
  if (value != std::floor(value) || value < lowest || value > highest) {
    refuse_option(option, fmt::format("give a whole number from {} to {}", lowest, highest));
  }
  return static_cast<int>(value);
}

double parse_energy(std::string_view option, const std::string& text) {
  try {
    return parse_energy(text);
  } catch (const InputError& error) {
    refuse_option(option, error.what());
  }
}

Vector parse_sequence(std::string_view option, const std::string& text) {
  const std::vector<std::string> parts = split_at(text, ':');
  if (parts.size() > 3) refuse_option(option, fmt::format("'{}' is not a range; write FROM:TO:STEP", text));
  const double first = parse_number(option, parts[0]);
  if (parts.size() == 1) return {first};
  const double span = parse_number(option, parts[1]) - first;
  if (span == 0) return {first};
  const double step = parts.size() == 3 ? std::copysign(parse_number(option, parts[2]), span) : span / 100;
  if (step == 0 || span / step > longest_sequence) {
    refuse_option(option, fmt::format("'{}' has more than {:g} values; use a larger step", text, longest_sequence));
  }
  Vector values;
  for (int i = 0; i <= span / step + 1e-9; ++i) {
    // Rounding gives 0.3 for 0.1 + 2 * 0.1, as the user would have typed it.
    const double value = first + i * step;
    values.push_back(std::abs(value) < 1e-12 * std::abs(step) ? 0 : std::stod(fmt::format("{:.13g}", value)));
  }
  return values;
}

Range parse_range(std::string_view option, const std::string& text) {
  const std::vector<std::string> ends = split_at(text, ':');
  if (ends.size() != 2) refuse_option(option, fmt::format("'{}' is not a range; write LOW:HIGH, LOW: or :HIGH", text));
  const Range range{ends[0].empty() ? -infinity : parse_number(option, ends[0]),
                    ends[1].empty() ? infinity : parse_number(option, ends[1])};
  if (range.lowest >= range.highest) refuse_option(option, fmt::format("in '{}', the lower end must come first", text));
  return range;
}

Assignment parse_assignment(std::string_view option, const std::string& text, std::string_view example) {
  const std::vector<std::string> sides = split_at(text, '=');
  if (sides.size() != 2) refuse_option(option, fmt::format("cannot read '{}'; write it like {}", text, example));
  return {sides[0], sides[1]};
}

}  // namespace lcse
