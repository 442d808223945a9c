// Reads the options and the data, fits, and renders every output that was asked for.
#include "run/fit_stage.hpp"

#include <fmt/core.h>

#include <boost/program_options/parsers.hpp>
#include <iostream>

#include "formats/measurements/measurement.hpp"
#include "formats/options/fit_options.hpp"
#include "report/fit_json.hpp"
#include "report/fit_page.hpp"
#include "report/fit_plots.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse {
namespace {

namespace po = boost::program_options;

/// The options that name a file, and what goes into it.
constexpr std::array<std::pair<const char*, std::string FitOutput::*>, 3> output_files{
    {{"report", &FitOutput::report}, {"plot", &FitOutput::plot}, {"landscape", &FitOutput::landscape}}};

OptionValues parse(const FitRequest& request) {
  const po::options_description options = fit_options();
  OptionValues values;
  try {
    const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    po::store(po::command_line_parser(request.arguments).options(options).style(style).run(), values);
  } catch (const po::unknown_option& error) {
    std::vector<std::string> keys;
    for (const auto& option : options.options()) keys.push_back(option->long_name());
    std::string key = split_at(error.get_option_name(), '=').front().substr(2);
    std::string nearest = nearest_word(key, keys);
    std::ranges::replace(key, '-', '_');
    std::ranges::replace(nearest, '-', '_');
    throw InputError(fmt::format("unknown key '{}' under 'fit:'; {}", key,
                                 nearest.empty() ? "see 'lcse fit --help'" : "did you mean '" + nearest + "'?"));
  } catch (const po::error& error) {
    throw InputError(fmt::format("under 'fit:', {}; see 'lcse fit --help'", error.what()));
  }
  return values;
}

bool wants_json(const OptionValues& values) { return choice_option(values, "format", {"text", "json"}) == 1; }

void check_outputs(const OptionValues& values, const std::string& data_name) {
  wants_json(values);
  for (const auto& [option, contents] : output_files) {
    const std::optional<std::string> name = output_option(values, option);
    if (std::error_code ignored; name && std::filesystem::equivalent(*name, data_name, ignored)) {
      refuse_option(option, fmt::format("'{}' is the data file; choose another name", *name));
    }
  }
}

Weighting weighting_of(const OptionValues& values, const Measurement& measurement) {
  if (const auto chosen = choice_option(values, "weights", {weighting_names.begin(), weighting_names.end()})) {
    return static_cast<Weighting>(*chosen);
  }
  if (values.count("error-column") != 0) return Weighting::errors;
  return weighting_for_noise(measurement.temperatures, measurement.chi);
}

/// Everything that a fit needs but the series.
struct Prepared {
  FitSettings settings;
  Samples data;
  DataSource source;
};

Prepared prepare(const OptionValues& values, const std::string& data_name, std::string_view data, const Model& model) {
  check_outputs(values, data_name);
  Prepared prepared{fit_settings(values, chosen_model(values, model)), {}, {data_name, {}}};
  Measurement measurement = read_measurement(data_name, data, measurement_options(values));
  const Weighting weighting = prepared.settings.weighting = weighting_of(values, measurement);
  if (weighting == Weighting::errors && measurement.errors.empty()) {
    refuse_option("weights", fmt::format("{} has no error bars; name their column with --error-column", data_name));
  }
  if (weighting != Weighting::errors && !measurement.errors.empty()) {
    measurement.notes.emplace_back("the error bars are not used; --weights errors would use them");
  }
  prepared.data = weighted_samples(measurement.temperatures, measurement.chi, measurement.errors, weighting);
  prepared.source.notes = std::move(measurement.notes);
  try {
    check_samples(prepared.data, prepared.settings);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", data_name, error.what()));
  }
  return prepared;
}

/// S(k) for the two best minima, at a temperature where the series of both can be trusted at their peaks.
std::vector<Evaluation> scattering_of(const Fit& fit, const Results& results) {
  std::vector<Evaluation> all;
  if (!results.structure_factor) return all;
  const ReciprocalSpace space(results.model.lattice);
  if (dot(space.reach(), space.reach()) == 0) return all;
  EvalRequest request;
  request.quantity = Quantity::structure_factor;
  request.threads = fit.settings.threads;
  request.tolerance = 0.01;
  request.temperatures = {fit.fitted().front().temperature};
  const std::size_t count = std::min<std::size_t>(fit.minima.size(), 2);
  for (std::size_t i = 0; i < count; ++i) {
    request.couplings = fit.minima[i].solution.couplings;
    request.temperatures[0] = std::max(request.temperatures[0], evaluate(request, results).peaks.front().trusted_above);
  }
  request.wave_vectors.shape = space.dimension() == 1 ? WaveVectors::Shape::path : WaveVectors::Shape::map;
  request.wave_vectors.through_peak = true;
  if (space.dimension() == 1) request.wave_vectors.given = {{0}, space.reach(), {2 * space.reach()[0]}};
  for (std::size_t i = 0; i < count; ++i) {
    request.couplings = fit.minima[i].solution.couplings;
    all.push_back(evaluate(request, results));
  }
  return all;
}

}  // namespace

void check_fit(const FitRequest& request, const Model& model) {
  prepare(parse(request), request.data_name, request.data, model);
}

FitOutput compute_fit(const FitRequest& request, const Results& results) {
  return fit_with_options(parse(request), request.data_name, request.data, results);
}

void deliver_fit(const FitRequest& request, const FitOutput& output) { deliver_with_options(parse(request), output); }

FitOutput fit_with_options(const OptionValues& values, const std::string& data_name, std::string_view data,
                           const Results& results) {
  Prepared prepared = prepare(values, data_name, data, results.model);
  const Results chosen = chosen_results(values, results);
  Fit fit = fit_susceptibility(chosen, std::move(prepared.data), prepared.settings);
  if (!fit.settings.ranges[g_squared].is_point()) {
    if (const auto mistake = likely_unit_mistake(fit.minima.front().g.value)) {
      fit.warnings.insert(fit.warnings.begin(), *mistake);
    }
  }

  FitOutput output;
  output.text = fit_text(fit, prepared.source);
  output.json = fit_json(fit, prepared.source);
  for (const std::string& warning : fit.warnings) {
    output.warnings += "lcse: warning: " + without_controls(warning) + '\n';
  }
  if (values.count("report") != 0) output.report = fit_page(fit, prepared.source, scattering_of(fit, chosen));
  if (values.count("plot") != 0) {
    Plot plot = curve_plot(fit, Ordinate::chi);
    plot.title = fit_title(prepared.source);
    output.plot = render_svg(plot);
  }
  if (values.count("landscape") != 0 && fit.landscape) output.landscape = landscape_csv(*fit.landscape, fit.model);
  return output;
}

void deliver_with_options(const OptionValues& values, const FitOutput& output) {
  std::cout << (wants_json(values) ? output.json : output.text) << std::flush;
  std::cerr << output.warnings;
  for (const auto& [option, contents] : output_files) {
    if (const std::optional<std::string> name = text_option(values, option)) write_text(*name, output.*contents);
  }
}

}  // namespace lcse
