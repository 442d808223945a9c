// What all subcommands share in reading their arguments.
#pragma once

#include <boost/program_options.hpp>
#include <optional>
#include <string>
#include <vector>

#include "formats/options/option_values.hpp"

namespace lcse::cli {

namespace po = boost::program_options;

using Arguments = std::vector<std::string>;

struct Usage {
  std::string command;   ///< "export"
  std::string synopsis;  ///< "[FILE] --format mathematica|csv|json"
  std::string description;
  std::string example;                  ///< one or more whole command lines
  std::vector<std::string> positional;  ///< names under which the positional arguments are stored, as strings
  bool last_repeats = false;            ///< whether the last of them takes all the rest, as a list
};

/// The parsed options, or nothing after printing the help that --help asks for. Throws InputError on bad usage.
std::optional<po::variables_map> parse_arguments(const Arguments& arguments, const Usage& usage,
                                                 po::options_description options);

}  // namespace lcse::cli
