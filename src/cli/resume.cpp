// lcse resume
#include "cli/commands.hpp"
#include "cli/run_options.hpp"
#include "store/results_file.hpp"

namespace lcse::cli {

void resume_command(const Arguments& arguments) {
  po::options_description options("Options");
  add_run_options(options);
  const Usage usage{
      "resume",
      "[FILE] [OPTIONS]",
      "Carries on with the job that a results file was last run with, on any number of threads and ranks.",
      "lcse resume model.h5 --max-time 12h",
      {"file"}};
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, options);
  if (!values) return;
  const auto read = [&] { return job_to_resume(find_results_file(text_option(*values, "file"))); };
  launch(read, read_run_options(*values));
}

}  // namespace lcse::cli
