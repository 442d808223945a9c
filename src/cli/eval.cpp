// lcse eval: thermodynamics and S(k) at given couplings and temperatures.
#include <fmt/format.h>

#include <iostream>

#include "cli/commands.hpp"
#include "formats/options/field_options.hpp"
#include "formats/options/ground_state_options.hpp"
#include "formats/options/moment_options.hpp"
#include "formats/options/scattering_options.hpp"
#include "formats/options/series_options.hpp"
#include "report/eval_json.hpp"
#include "report/eval_plot.hpp"
#include "report/eval_table.hpp"
#include "report/level_table.hpp"
#include "run/reporter.hpp"
#include "store/results_file.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse::cli {
namespace {

using Shape = WaveVectors::Shape;

/// A longer table that is drawn is printed only on request.
constexpr std::size_t most_rows_beside_plot = 25;

po::options_description eval_options() {
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("couplings", many_values("J1=6.1,J2=14.9"), "a value for every coupling, and for each name in the job's g");
  add("temperature", many_values("LIST"), "values and ranges in the same unit: 10,15,20 or 5:50:0.5");
  add("quantity", one_value("NAME"),
      "susceptibility (default), magnetisation, magnetisation_over_field, specific_heat, energy, entropy, free_energy, "
      "ordering_temperature, levels; with a wave vector, structure_factor (default), static_susceptibility, "
      "frequency_moment "
      "or dynamic_structure_factor");
  add("field", many_values("LIST"), "values and ranges of h in the same unit, or in tesla with --g: 0.5,1 or 0:9:0.5T");
  add("show-approximants", "add each approximant, and its poles");
  add("bare", "add the sum of the bare series");
  add("format", one_value("FORMAT"), "text (default), csv or json");
  add("plot", one_value("FILE"), "draw the result, as .svg, .pdf or .png");
  add("panel", one_value("LETTER"), "draw only this panel of the plot: a, b, ...");
  add_moment_options(options);
  add_scattering_options(options);
  add_ground_state_options(options);
  add_series_options(options);
  return options;
}

Vector read_temperatures(const OptionValues& values) {
  Vector temperatures;
  for (const std::string& item : list_option(values, "temperature")) {
    for (const double temperature : parse_sequence("temperature", item)) {
      if (temperature <= 0) refuse_option("temperature", "temperatures must be above 0");
      temperatures.push_back(temperature);
    }
  }
  if (temperatures.empty()) refuse_option("temperature", "give some, as in --temperature 10,15,20 or 5:50:0.5");
  return temperatures;
}

EvalRequest read_request(const OptionValues& values, const Results& results) {
  const Model& model = results.model;
  EvalRequest request;
  request.wave_vectors = wave_vector_options(values, model.lattice);
  const bool has_k = request.wave_vectors.shape != Shape::peak;
  const auto chosen = choice_option(values, "quantity", Arguments(quantity_names.begin(), quantity_names.end()));
  request.quantity = chosen ? static_cast<Quantity>(*chosen) : has_k ? Quantity::structure_factor : request.quantity;
  request.scattering = scattering_options(values, request, model.lattice);
  if (text_option(values, "method") == "clusters" && !depends_on_field(request.quantity)) {
    refuse_option("method", "clusters give only thermodynamics, and this quantity needs a series; leave it out");
  }
  if (const std::string warning = read_moment_options(values, model, request); !warning.empty()) {
    std::cerr << "lcse: warning: " << warning << '\n';
  }
  if (request.quantity == Quantity::levels) {
    if (values.count("plot") != 0) refuse_option("plot", "levels are only listed; leave it out");
  } else if (request.quantity != Quantity::ordering_temperature) {
    request.temperatures = read_temperatures(values);
  } else if (values.count("plot") != 0) {
    refuse_option("plot", "an ordering temperature is one number; draw static_susceptibility with --map instead");
  }
  request.ground_state = ground_state_option(values);
  if (request.ground_state) {
    request.tolerance = cold_tolerance;
    if (depends_on_k(request.quantity) || request.quantity == Quantity::ordering_temperature) {
      refuse_option("ground-state", "it serves susceptibility, specific_heat, energy, entropy and free_energy");
    }
  }
  read_fields(values, results, request);
  if (request.g && !depends_on_field(request.quantity) && request.quantity != Quantity::static_susceptibility) {
    refuse_option("g", "this quantity does not depend on g; leave it out");
  }
  request.pade = pade_options(values, model);
  request.tolerance = tolerance_option(values).value_or(request.tolerance);
  request.single_approximants = values.count("show-approximants") != 0;
  request.bare_series = values.count("bare") != 0;
  request.threads = thread_count(values);
  if (const std::string note = read_couplings(values, model, request); !note.empty()) {
    std::cerr << "lcse: " << without_controls(note) << '\n';
  }
  return request;
}

}  // namespace

void eval_command(const Arguments& arguments) {
  const Usage usage{
      "eval",
      "[FILE] --couplings J1=6.1,J2=14.9 --temperature 10,15,20 --quantity NAME [OPTIONS]",
      "Sums a series or clusters, per site and with k_B = g mu_B = 1. Each value comes with an error,\n"
      "and is flagged below the temperature where that passes the tolerance.",
      "lcse eval --couplings J1=6.1,J2=14.9 --temperature 8:60:1 --quantity specific_heat --plot c.svg\n"
      "  lcse eval --couplings J1=6.1,J2=14.9 --temperature 10,20 --field 0:14T --g 2.1 --quantity magnetisation\n"
      "  lcse eval --couplings J=3,Jz=2,gab=3.9,gc=3.1 --temperature 5:50 --direction z --molar\n"
      "  lcse eval --couplings J1=6.1,J2=14.9 --temperature 15 --path 0,0:1/2,0:2/3,1/3:0,0\n"
      "  lcse eval --couplings J1=6.1,J2=14.9 --temperature 15 --quantity dynamic_structure_factor --k 1/2,0",
      {"file"}};
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, eval_options());
  if (!values) return;
  constexpr std::array writers{evaluation_text, evaluation_csv, evaluation_json};
  const std::size_t format = choice_option(*values, "format", {"text", "csv", "json"}).value_or(0);
  const std::optional<std::string> plot = output_option(*values, "plot");
  if (plot) picture_format(*plot);
  if (!plot && values->count("panel") != 0) refuse_option("panel", "it chooses from a plot; add --plot FILE");
  const std::optional<std::string> file = text_option(*values, "file");
  if (std::error_code ignored;
      file && file->find('=') != std::string::npos && !std::filesystem::exists(*file, ignored)) {
    refuse_option("couplings", "separate them with commas and no spaces, as in J1=6.1,J2=14.9");
  }
  const Results results = chosen_results(*values, load_results(find_results_file(file)));
  const EvalRequest request = read_request(*values, results);
  const Evaluation evaluation = with_progress("evaluating", [&] { return evaluate(request, results); });
  if (!evaluation.levels.empty()) {
    std::cout << std::array{levels_text, levels_csv, levels_json}.at(format)(evaluation);
    return;
  }
  const bool is_long = evaluation.points.size() > most_rows_beside_plot && values->count("format") == 0;
  std::cout << (plot && is_long ? evaluation_summary : writers[format])(evaluation) << std::flush;
  if (writers[format] == evaluation_csv) std::cerr << evaluation_notes(evaluation);
  for (const std::string& warning : evaluation.warnings) std::cerr << "lcse: warning: " << warning << '\n';
  if (const std::string warning = trust_warning(evaluation); !warning.empty()) {
    std::cerr << "lcse: warning: " << warning << '\n';
  }
  if (plot) write_picture(*plot, figure_of(panels_of(evaluation), text_option(*values, "panel")));
}

}  // namespace lcse::cli
