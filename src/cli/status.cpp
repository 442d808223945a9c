// lcse status
#include "run/status.hpp"

#include <iostream>

#include "cli/commands.hpp"
#include "store/results_file.hpp"

namespace lcse::cli {

void status_command(const Arguments& arguments) {
  const Usage usage{"status",
                    "[FILE]",
                    "Checks a results file and shows how far each series and stage has got, also during a run.",
                    "lcse status model.h5",
                    {"file"}};
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, po::options_description("Options"));
  if (values) std::cout << describe_status(find_results_file(text_option(*values, "file")));
}

}  // namespace lcse::cli
