// lcse fit: couplings from a measured susceptibility.
#include "cli/commands.hpp"
#include "formats/measurements/measurement.hpp"
#include "formats/options/fit_options.hpp"
#include "run/fit_stage.hpp"
#include "store/results_file.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace lcse::cli {

void fit_command(const Arguments& arguments) {
  const Usage usage{"fit",
                    "DATA [--results FILE] [OPTIONS]",
                    "Fits the couplings and g to a susceptibility curve, given as a table or a Quantum Design file.\n"
                    "It searches all couplings and both signs, and reports every distinct minimum.",
                    "lcse fit chi.csv --t-min 10 --report fit.html",
                    {"data"}};
  po::options_description options = fit_options();
  options.add_options()("results", po::value<std::string>()->value_name("FILE"),
                        "the series (default: the one results file in this directory)");
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, options);
  if (!values) return;
  const std::optional<std::string> name = text_option(*values, "data");
  if (!name) throw InputError("name the file with the measured curve, as in 'lcse fit chi.csv'");
  const std::string data = read_bytes(*name, limits::data_bytes);
  const Results results = load_results(find_results_file(text_option(*values, "results")));
  deliver_with_options(*values, fit_with_options(*values, *name, data, results));
}

}  // namespace lcse::cli
