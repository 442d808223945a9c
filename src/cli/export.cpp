// lcse export
#include "formats/export/export.hpp"

#include <fmt/core.h>

#include <iostream>
#include <map>

#include "cli/commands.hpp"
#include "store/results_file.hpp"
#include "support/error.hpp"

namespace lcse::cli {
namespace {

using Export = void (*)(const Results&, std::ostream&);

Export export_for(const std::optional<std::string>& format) {
  const std::map<std::string, Export> exports{
      {"mathematica", export_mathematica}, {"csv", export_csv}, {"json", export_json}};
  const auto found = exports.find(format.value_or(""));
  if (found != exports.end()) return found->second;
  throw InputError(fmt::format("{}; give --format mathematica, csv or json",
                               format ? "there is no format '" + *format + "'" : "no format is named"));
}

void keep_only(Results& results, const std::string& name) {
  if (name != "free_energy" && name != "susceptibility" && name != "structure_factor") {
    throw InputError(
        fmt::format("there is no series '{}'; give --series free_energy, susceptibility or structure_factor", name));
  }
  if (name != "free_energy") results.free_energy.reset();
  if (name != "susceptibility") results.susceptibility.reset();
  if (name != "structure_factor") results.structure_factor.reset();
}

Results with_spin(const Results& results, const std::string& text) {
  const std::optional<Spin> spin = Spin::parse(text);
  if (!spin) throw InputError(fmt::format("'{}' is not a spin; give --spin 1/2, 1, 3/2, ...", text));
  if (*spin == results.model.spin) return results;
  if (results.model.spin.is_symbolic()) return at_spin(results, *spin);
  throw InputError(fmt::format("these series are for spin {}; drop --spin, or run the job with 'spin: symbolic'",
                               results.model.spin.name()));
}

}  // namespace

void export_command(const Arguments& arguments) {
  const Usage usage{"export",
                    "[FILE] --format mathematica|csv|json",
                    "Prints each series of a results file to its highest finished order, with exact coefficients.",
                    "lcse export model.h5 --format mathematica > model.m",
                    {"file"}};
  po::options_description options("Options");
  options.add_options()("format", po::value<std::string>()->value_name("NAME"), "mathematica, csv or json");
  options.add_options()("series", po::value<std::string>()->value_name("NAME"),
                        "only free_energy, susceptibility or structure_factor");
  options.add_options()("spin", po::value<std::string>()->value_name("S"), "evaluate a symbolic spin at this value");
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, options);
  if (!values) return;
  const auto text = [&](const char* name) {
    return values->count(name) != 0 ? std::optional((*values)[name].as<std::string>()) : std::nullopt;
  };

  const Export write = export_for(text("format"));
  const std::filesystem::path path = find_results_file(text("file"));
  Results results = load_results(path);
  const std::optional<std::string> series = text("series");
  if (series) keep_only(results, *series);
  if (!results.free_energy && !results.susceptibility && !results.structure_factor) {
    throw InputError(fmt::format(
        "{}: no order of {} is finished; see 'lcse status' for what the job computes, and carry on with 'lcse resume'",
        path.string(), series.value_or("any series")));
  }
  if (const std::optional<std::string> spin = text("spin")) results = with_spin(results, *spin);
  write(results, std::cout);
}

}  // namespace lcse::cli
