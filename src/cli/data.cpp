// lcse data: how a data file is read.
#include <fmt/format.h>

#include <iostream>

#include "cli/commands.hpp"
#include "formats/options/fit_options.hpp"
#include "formats/options/option_values.hpp"
#include "formats/text/spelling.hpp"
#include "report/data_summary.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse::cli {
namespace {

/// Where a fit would stop to let the user choose a curve, or for a direction that only an anisotropic model needs, all
/// curves are shown, and the reason becomes a warning.
MeasuredFile read_whole(const std::string& name, MeasurementOptions options) {
  const std::string bytes = read_bytes(name, limits::data_bytes);
  std::optional<std::string> first_refusal;
  for (const auto& [all_sweeps, anisotropic] : {std::pair{options.all_sweeps, true}, {true, true}, {true, false}}) {
    options.all_sweeps = all_sweeps;
    options.anisotropic_model = anisotropic;
    try {
      MeasuredFile file = read_measured_file(name, bytes, options);
      if (first_refusal) {
        const std::string reason = first_refusal->substr(0, first_refusal->find('\n'));
        file.warnings.push_back(fmt::format(
            "{} would stop at {}", contains(reason, "the direction") ? "the fit of an anisotropic model" : "a fit",
            without_trailing(reason, ":")));
      }
      return file;
    } catch (const InputError& error) {
      if (!anisotropic) throw;
      if (!first_refusal) first_refusal = error.what();
    }
  }
  return {};
}

std::optional<std::string> output_beside(const std::string& data, const po::variables_map& values, const char* option) {
  std::optional<std::string> name = output_option(values, option);
  if (std::error_code ignored; name && std::filesystem::equivalent(*name, data, ignored)) {
    refuse_option(option, fmt::format("'{}' is the data file; choose another name", *name));
  }
  return name;
}

}  // namespace

void data_command(const Arguments& arguments) {
  const Usage usage{"data",
                    "FILE [OPTIONS]",
                    "Shows how a data file is read: each curve with its conditions and range, the columns and units,\n"
                    "and what was left out. It needs no results file.",
                    "lcse data chi.dat --molar-mass 203 --plot chi.svg\n"
                    "  lcse data heat.txt --columns 'T (K); C at 0 T (J/mol/K); C at 9 T (J/mol/K)' --csv heat.csv",
                    {"file"}};
  po::options_description options("Options", 100);
  options.add_options()("plot", one_value("FILE"), "draw the curves, as .svg, .pdf or .png");
  options.add_options()("csv", one_value("FILE"), "write the curves as a clean table, per mole of spins");
  add_reading_options(options);
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, options);
  if (!values) return;
  const std::optional<std::string> name = text_option(*values, "file");
  if (!name) throw InputError("name the data file, as in 'lcse data chi.csv'");
  MeasurementOptions reading;
  for (const auto& [option, value] : given_options(*values)) set_measurement_option(reading, option, value);
  const std::optional<std::string> plot = output_beside(*name, *values, "plot");
  const std::optional<std::string> csv = output_beside(*name, *values, "csv");
  if (plot) picture_format(*plot);

  MeasuredFile file = read_whole(*name, reading);
  for (const auto& [option, contradicts] : file.idle_options)
    file.warnings.push_back(judge_idle_option(*name, option, contradicts));
  std::cout << data_text(*name, file) << std::flush;
  for (const std::string& warning : file.warnings) std::cerr << "lcse: warning: " << without_controls(warning) << '\n';
  if (plot) write_picture(*plot, data_picture(std::filesystem::path(*name).filename().string(), file));
  if (csv) write_text(*csv, data_csv(file));
}

}  // namespace lcse::cli
