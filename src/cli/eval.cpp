// lcse eval: thermodynamics and S(k) at given couplings and temperatures.
#include <fmt/format.h>

#include <iostream>

#include "cli/commands.hpp"
#include "formats/options/field_options.hpp"
#include "formats/options/ground_state_options.hpp"
#include "formats/options/moment_options.hpp"
#include "formats/options/series_options.hpp"
#include "report/analysis_json.hpp"
#include "report/eval_plot.hpp"
#include "report/eval_table.hpp"
#include "store/results_file.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse::cli {
namespace {

using Shape = WaveVectors::Shape;

po::options_description eval_options() {
  const auto text = [](const char* name) { return po::value<std::string>()->value_name(name); };
  const auto list = [](const char* name) { return po::value<Arguments>()->value_name(name); };
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("couplings", list("J1=6.1,J2=14.9"), "a value for every coupling, and for each name in the job's g");
  add("temperature", list("LIST"), "values and ranges in the same unit: 10,15,20 or 5:50:0.5");
  add("quantity", text("NAME"),
      "susceptibility (default), magnetisation, specific_heat, energy, entropy, free_energy, structure_factor or "
      "ordering_temperature");
  add("field", list("LIST"), "values and ranges of h in the same unit, or in tesla with --g: 0.5,1 or 0:9:0.5T");
  add("show-approximants", "add each approximant, and its poles");
  add("bare", "add the sum of the bare series");
  add("format", text("FORMAT"), "text (default), csv or json");
  add("plot", text("FILE"), "draw the result, as .svg, .pdf or .png");
  po::options_description wave_vectors("Wave vectors for S(k); without any, its peak is found", 100);
  auto add_for_k = wave_vectors.add_options();
  add_for_k("k", list("H,K"), "a point, in reciprocal lattice units; may be repeated");
  add_for_k("path", text("H,K:H,K:..."), "a path through these corners");
  add_for_k("map", "a map of the plane of x and y");
  add_for_k("plane", text("C:U:V"), "a map of the plane C + u U + v V, with u and v from -1 to 1");
  add_for_k("cartesian", "take wave vectors as Cartesian, such as pi,pi");
  add_for_k("resolution", text("N"), "steps along each leg of a path or side of a map (default 60)");
  add_moment_options(options);
  options.add(wave_vectors);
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

Vectors read_vectors(const std::string& option, const Arguments& texts) {
  Vectors vectors;
  for (const std::string& text : texts) {
    Vector& vector = vectors.emplace_back();
    for (const std::string& component : split_at(text, ',')) vector.push_back(parse_number(option, component));
  }
  return vectors;
}

WaveVectors read_wave_vectors(const OptionValues& values) {
  WaveVectors wanted;
  if (values.count("k") + values.count("path") + std::max(values.count("map"), values.count("plane")) > 1) {
    refuse_option("k", "give only one of --k, --path and --map");
  }
  if (values.count("k") != 0) {
    wanted = {Shape::points, read_vectors("k", values["k"].as<Arguments>())};
  } else if (const std::optional<std::string> path = text_option(values, "path")) {
    wanted = {Shape::path, read_vectors("path", split_at(*path, ':'))};
    if (wanted.given.size() < 2) refuse_option("path", "give two corners or more, as in 0,0:1/2,0:1/2,1/2");
  } else if (const std::optional<std::string> plane = text_option(values, "plane")) {
    wanted = {Shape::map, read_vectors("plane", split_at(*plane, ':'))};
    if (wanted.given.size() != 3) refuse_option("plane", "give a centre and two vectors, as in 0,0,0:1,1,0:0,0,1");
  } else if (values.count("map") != 0) {
    wanted.shape = Shape::map;
  }
  wanted.cartesian = values.count("cartesian") != 0;
  wanted.resolution = integer_option(values, "resolution", 1, 999).value_or(wanted.resolution);
  return wanted;
}

EvalRequest read_request(const OptionValues& values, const Results& results) {
  const Model& model = results.model;
  EvalRequest request;
  request.wave_vectors = read_wave_vectors(values);
  const bool has_k = request.wave_vectors.shape != Shape::peak;
  const auto chosen = choice_option(values, "quantity", Arguments(quantity_names.begin(), quantity_names.end()));
  request.quantity = chosen ? static_cast<Quantity>(*chosen) : has_k ? Quantity::structure_factor : request.quantity;
  if (has_k && request.quantity != Quantity::structure_factor) {
    refuse_option("quantity", "only structure_factor depends on a wave vector");
  }
  read_moment_options(values, model, request);
  if (request.quantity != Quantity::ordering_temperature) {
    request.temperatures = read_temperatures(values);
  } else if (values.count("plot") != 0) {
    refuse_option("plot", "an ordering temperature is one number; draw static_susceptibility with --map instead");
  }
  request.ground_state = ground_state_option(values);
  if (request.ground_state) {
    request.tolerance = cold_tolerance;
    if (has_k || request.quantity == Quantity::structure_factor || request.quantity == Quantity::ordering_temperature) {
      refuse_option("ground-state", "it serves susceptibility, specific_heat, energy, entropy and free_energy");
    }
  }
  read_fields(values, results, request);
  if (request.g && !request.molar && request.quantity != Quantity::susceptibility &&
      (request.fields.empty() || values.count("field") == 0)) {
    refuse_option("g", "in zero field, only the susceptibility depends on g");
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
      "Sums a series by Pade approximants, per site and with k_B = g mu_B = 1. Each value comes with\n"
      "their spread, and is flagged below the temperature where they stop agreeing.",
      "lcse eval --couplings J1=6.1,J2=14.9 --temperature 8:60:1 --quantity specific_heat --plot c.svg\n"
      "  lcse eval --couplings J1=6.1,J2=14.9 --temperature 10,20 --field 0:14T --g 2.1 --quantity magnetisation\n"
      "  lcse eval --couplings J=3,Jz=2,gab=3.9,gc=3.1 --temperature 5:50 --direction z --molar\n"
      "  lcse eval --couplings J1=6.1,J2=14.9 --temperature 15 --path 0,0:1/2,0:2/3,1/3:0,0",
      {"file"}};
  const std::optional<po::variables_map> values = parse_arguments(arguments, usage, eval_options());
  if (!values) return;
  constexpr std::array writers{evaluation_text, evaluation_csv, evaluation_json};
  const std::size_t format = choice_option(*values, "format", {"text", "csv", "json"}).value_or(0);
  const std::optional<std::string> plot = output_option(*values, "plot");
  if (plot) picture_format(*plot);
  const std::optional<std::string> file = text_option(*values, "file");
  if (std::error_code ignored;
      file && file->find('=') != std::string::npos && !std::filesystem::exists(*file, ignored)) {
    refuse_option("couplings", "separate them with commas and no spaces, as in J1=6.1,J2=14.9");
  }
  const Results results = chosen_results(*values, load_results(find_results_file(file)));
  const Evaluation evaluation = evaluate(read_request(*values, results), results);
  const bool drawn_map = plot && evaluation.request.wave_vectors.shape == Shape::map;
  std::cout << (drawn_map && format == 0 ? evaluation_summary : writers[format])(evaluation) << std::flush;
  for (const std::string& warning : evaluation.warnings) std::cerr << "lcse: warning: " << warning << '\n';
  if (const std::string warning = trust_warning(evaluation); !warning.empty()) {
    std::cerr << "lcse: warning: " << warning << '\n';
  }
  if (plot) write_picture(*plot, picture_of(evaluation));
}

}  // namespace lcse::cli
