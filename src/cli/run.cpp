// lcse run
#include "cli/commands.hpp"
#include "cli/run_options.hpp"
#include "support/error.hpp"

namespace lcse::cli {

void run_command(const Arguments& arguments) {
  po::options_description options("Options");
  auto add = options.add_options();
  add("output,o", one_value("FILE"), "the results file (default: the job's name with .h5)");
  add("dry-run", "estimate time and memory from the low orders, and write nothing");
  add_run_options(options);
  const Usage usage{"run",
                    "JOB [OPTIONS]",
                    "Computes the series of a job file. If its results file exists, only what that lacks is computed.",
                    "lcse run job.yaml\n  mpirun -n 64 lcse run job.yaml --max-time 12h",
                    {"job"}};
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, options);
  if (!values) return;
  const std::optional<std::string> name = text_option(*values, "job");
  if (!name) throw InputError("name a job file, as in 'lcse run job.yaml'");
  const auto read = [&] {
    Job job = read_job(*name);
    job.output = text_option(*values, "output").value_or(job.output);
    if (!job.output.has_filename()) throw InputError("the output '" + job.output.string() + "' must name a file");
    return job;
  };
  launch(read, read_run_options(*values));
}

}  // namespace lcse::cli
