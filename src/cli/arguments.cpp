#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <iostream>

#include "support/error.hpp"
#include "support/text.hpp"

namespace lcse::cli {

std::optional<po::variables_map> parse_arguments(const Arguments& arguments, const Usage& usage,
                                                 po::options_description options) {
  options.add_options()("help,h", "show this help");
  po::options_description all;
  all.add(options);
  po::positional_options_description positional;
  for (const std::string& name : usage.positional) {
    const bool repeats = usage.last_repeats && &name == &usage.positional.back();
    if (repeats) {
      all.add_options()(name.c_str(), po::value<std::vector<std::string>>());
    } else {
      all.add_options()(name.c_str(), po::value<std::string>());
    }
    positional.add(name.c_str(), repeats ? -1 : 1);
  }
  const std::string remedy = fmt::format("see 'lcse {} --help'", usage.command);
  po::variables_map values;
  try {
    // Abbreviations are off: a later option would make one ambiguous and break the scripts that use it.
    const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    po::store(po::command_line_parser(arguments).options(all).positional(positional).style(style).run(), values);
    if (values.count("help") != 0) {
      std::cout << fmt::format("Usage: lcse {} {}\n\n{}\n\n", usage.command, usage.synopsis, usage.description)
                << options << "\nExample:\n  " << usage.example << '\n';
      return std::nullopt;
    }
    po::notify(values);
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    for (const auto& option : options.options()) names.push_back("--" + option->long_name());
    const std::string word = error.get_option_name();
    const std::string nearest = nearest_word(word.substr(0, word.find('=')), names);
    throw InputError(fmt::format("{}; {}", error.what(), nearest.empty() ? remedy : "did you mean " + nearest + "?"));
  } catch (const po::error& error) {
    throw InputError(fmt::format("{}; {}", error.what(), remedy));
  }
  return values;
}

}  // namespace lcse::cli
