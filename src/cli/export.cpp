// lcse export: the exact series, for other programs.
#include "formats/export/export.hpp"

#include <fmt/format.h>

#include <array>
#include <iostream>

#include "cli/commands.hpp"
#include "formats/export/contents.hpp"
#include "formats/options/series_options.hpp"
#include "model/results.hpp"
#include "run/job_record.hpp"
#include "store/results_file.hpp"
#include "store/series_layout.hpp"
#include "support/error.hpp"

namespace lcse::cli {
namespace {

/// Drops the other series from the results, and from the orders that the job asks for.
void keep_only(std::size_t kind, Results& results, Orders& asked) {
  for (const SeriesKind& other : series_kinds) {
    if (&other == &series_kinds.at(kind)) continue;
    (results.*other.series).reset();
    (asked.*other.order).reset();
  }
}

/// The finished series that the options choose. Says so if the job asks for more.
Results series_to_export(const po::variables_map& values) {
  const auto kind = choice_option(values, "series", series_names());
  const std::string path = find_results_file(text_option(values, "file")).string();
  const Snapshot file(path);
  Results results = load_results(file);
  Orders asked = load_job(file).orders;
  if (kind) keep_only(*kind, results, asked);

  const Orders finished = orders_of(results);
  if (kind && finished == Orders{} && asked == Orders{}) {
    throw InputError(fmt::format("{}: it has no {}; add that to 'series:' in the job and run it again", path,
                                 series_kinds.at(*kind).name));
  }
  if (finished == Orders{}) throw InputError(path + ": no order is finished yet; carry on with 'lcse resume'");
  if (!covers(finished, asked)) {
    std::cerr << fmt::format("lcse: warning: {} is unfinished; exporting {}\n", path, describe(finished));
  }
  if (values.count("spin") == 0) return results;
  const Spin spin = chosen_model(values, results.model).spin;
  return results.model.spin.is_symbolic() ? at_spin(results, spin) : results;
}

}  // namespace

void export_command(const Arguments& arguments) {
  const Usage usage{"export",
                    "[FILE] --format mathematica|csv|json|python",
                    "Prints each series of a results file to its highest finished order, with exact coefficients.",
                    "lcse export model.h5 --format mathematica > model.m",
                    {"file"}};
  po::options_description options("Options");
  options.add_options()("format", one_value("NAME"), "mathematica, csv, json or python");
  options.add_options()("series", one_value("NAME"), "only this one, by its name in the job");
  options.add_options()("spin", one_value("S"), "evaluate a symbolic spin at this value");
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, options);
  if (!values) return;
  const std::optional<std::size_t> format = choice_option(*values, "format", {"mathematica", "csv", "json", "python"});
  if (!format) throw InputError("no format is named; give --format mathematica, csv, json or python");
  constexpr std::array writers{export_mathematica, export_csv, export_json, export_python};
  const Results results = series_to_export(*values);
  if (writers.at(*format) != export_json && exports::series_in(results).empty()) {
    throw InputError("clusters have no power series to export; --format json lists their shapes and factors");
  }
  writers.at (*format)(results, std::cout);
}

}  // namespace lcse::cli
