// The small languages of the options of `lcse eval` and `lcse fit`: numbers, lists, ranges and assignments.
// Each function throws InputError, naming `option`, for text that it cannot read.
#pragma once

#include <boost/program_options/value_semantic.hpp>
#include <boost/program_options/variables_map.hpp>
#include <optional>
#include <string>
#include <vector>

#include "fit/constraints.hpp"

namespace lcse {

using OptionValues = boost::program_options::variables_map;

/// Declares an option that takes text. `name` stands for that text in the help, as FILE does in --plot FILE.
inline boost::program_options::value_semantic* one_value(const char* name) {
  return boost::program_options::value<std::string>()->value_name(name);
}

/// The option may be repeated.
inline boost::program_options::value_semantic* many_values(const char* name) {
  return boost::program_options::value<std::vector<std::string>>()->value_name(name);
}

[[noreturn]] void refuse_option(std::string_view option, std::string_view reason);

std::optional<std::string> text_option(const OptionValues& values, const std::string& option);
std::optional<double> positive_option(const OptionValues& values, const std::string& option);
std::optional<double> duration_option(const OptionValues& values, const std::string& option);
std::optional<int> integer_option(const OptionValues& values, const std::string& option, int lowest, int highest);
/// The name of a file to write. Its folder must exist, and it must not be a results file.
std::optional<std::string> output_option(const OptionValues& values, const std::string& option);
void check_output(std::string_view option, const std::string& name);
/// The index of the value among `choices`.
std::optional<std::size_t> choice_option(const OptionValues& values, const std::string& option,
                                         const std::vector<std::string>& choices);
/// The items of an option that may be repeated, each time with a list between commas.
std::vector<std::string> list_option(const OptionValues& values, const std::string& option);

/// Each option that was given, with its value: once for each value of one that may be repeated.
std::vector<std::pair<std::string, std::string>> given_options(const OptionValues& values);

std::vector<std::string> split_at(std::string_view text, char separator);

/// The index of `word` among `choices`.
std::size_t choose(std::string_view option, const std::string& word, const std::vector<std::string>& choices);

/// A number or arithmetic, such as 2*pi/3.
double parse_number(std::string_view option, const std::string& text);

double parse_positive(std::string_view option, const std::string& text);
int parse_integer(std::string_view option, const std::string& text, int lowest, int highest);

/// A number with an optional unit, as in 1.13meV or 9.1/cm. The result is in kelvin.
double parse_energy(std::string_view option, const std::string& text);

/// One number, FROM:TO:STEP, or FROM:TO for 101 values.
Vector parse_sequence(std::string_view option, const std::string& text);

/// LOW:HIGH, of which either may be left out.
Range parse_range(std::string_view option, const std::string& text);

struct Assignment {
  std::string name;
  std::string value;
};

/// NAME=VALUE. `example` shows the form in a refusal.
Assignment parse_assignment(std::string_view option, const std::string& text, std::string_view example);

}  // namespace lcse
