// Reads the options and the data, fits, and renders every output that was asked for.
#include "run/fit_stage.hpp"

#include <fmt/format.h>

#include <iostream>

#include "formats/options/fit_input.hpp"
#include "report/fit_curves.hpp"
#include "report/fit_json.hpp"
#include "report/fit_page.hpp"
#include "report/fit_plots.hpp"
#include "support/error.hpp"
#include "support/quoting.hpp"
#include "support/text.hpp"

namespace lcse {
namespace {

/// An option that names a file, and what goes into it.
struct FitFile {
  const char* option;
  std::optional<std::string> FitOptions::*name;
  std::string FitOutput::*contents;
};

constexpr std::array fit_files{FitFile{"report", &FitOptions::report, &FitOutput::report},
                               FitFile{"plot", &FitOptions::plot, &FitOutput::plot},
                               FitFile{"landscape", &FitOptions::landscape, &FitOutput::landscape},
                               FitFile{"curves", &FitOptions::curves, &FitOutput::curves}};

void check_outputs(const FitRequest& request) {
  for (const FitFile& file : fit_files) {
    const std::optional<std::string>& name = request.options.*file.name;
    if (!name) continue;
    check_output(file.option, *name);
    for (const auto& [data_name, bytes] : request.contents) {
      if (std::error_code ignored; std::filesystem::equivalent(*name, data_name, ignored)) {
        refuse_option(file.option, fmt::format("'{}' is the data file; choose another name", *name));
      }
    }
  }
  if (request.options.plot) picture_format(*request.options.plot);
  if (request.options.panel && !request.options.plot) refuse_option("panel", "it chooses from a plot; add --plot FILE");
}

/// The mathematics names no flags, so they are added to its refusals here.
template <class Action>
auto naming_flags(const Action& action) {
  try {
    return action();
  } catch (const MissingSeries& missing) {
    throw InputError(with_remedy(missing));
  } catch (const FitError& error) {
    std::string flags;
    for (const Remedy remedy : error.remedies())
      flags += fmt::format("{}--{}", flags.empty() ? " (" : ", ", flag_of(remedy));
    throw InputError(error.what() + flags + (flags.empty() ? "" : ")"));
  }
}

/// Adds to the warnings about the data. An implausible g points to the units.
std::vector<std::string> warnings_of(const Fit& fit, const FitRequest& request, std::vector<std::string> warnings) {
  if (const std::optional<ImplausibleG>& g = fit.implausible_g) {
    if (const auto mistake = likely_unit_mistake(g->value, g->name, g->largest)) warnings.push_back(*mistake);
  }
  for (const Warning& warning : fit.warnings) warnings.push_back(warning.text + advice_for(warning.remedies, request));
  return warnings;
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
  request.temperatures = {fit.lowest_temperature};
  const std::size_t count = std::min<std::size_t>(fit.minima.size(), 2);
  for (std::size_t i = 0; i < count; ++i) {
    request.couplings = fit.couplings_of(fit.minima[i]);
    request.temperatures[0] = std::max(request.temperatures[0], evaluate(request, results).peaks.front().trusted_above);
  }
  request.wave_vectors.shape = space.dimension() == 1 ? WaveVectors::Shape::path : WaveVectors::Shape::map;
  request.wave_vectors.through_peak = true;
  if (space.dimension() == 1) request.wave_vectors.given = {{0}, space.reach(), {2 * space.reach()[0]}};
  for (std::size_t i = 0; i < count; ++i) {
    request.couplings = fit.couplings_of(fit.minima[i]);
    all.push_back(evaluate(request, results));
  }
  return all;
}

}  // namespace

Results planned_results(const Model& model, const Orders& orders) {
  Results planned{model};
  for (const SeriesKind& kind : series_kinds) {
    if (const std::optional<int>& order = orders.*kind.order) planned.*kind.series = Series{*order};
  }
  return planned;
}

void check_fit(const FitRequest& request, const Model& model, const Orders& orders) {
  check_outputs(request);
  const Results planned = chosen_results(request.options.series, planned_results(model, orders));
  const FitSettings settings = fit_settings(request, planned.model);
  naming_flags([&] { check_curves(fit_data(request, planned.model).curves, planned, settings); });
}

FitResult perform_fit(const FitRequest& request, const Results& results) {
  check_outputs(request);
  Results chosen = chosen_results(request.options.series, results);
  const FitSettings settings = fit_settings(request, chosen.model);
  FitData data = fit_data(request, chosen.model);
  Fit fit = naming_flags([&] { return fit_curves(chosen, std::move(data.curves), settings); });
  FitContext context{std::move(data.sources),
                     warnings_of(fit, request, std::move(data.warnings)),
                     {request.command, request.contents}};
  return {std::move(chosen), std::move(fit), std::move(context)};
}

FitOutput render_fit(const FitRequest& request, const FitResult& result) {
  const FitOptions& options = request.options;
  const auto& [chosen, fit, context] = result;
  FitOutput output;
  output.text = fit_text(fit, context);
  output.json = fit_json(fit, context);
  for (const std::string& warning : context.warnings)
    output.warnings += "lcse: warning: " + without_controls(warning) + '\n';
  if (options.report) output.report = fit_page(fit, context, scattering_of(fit, chosen));
  if (options.plot) output.plot = render(fit_picture(fit, options.panel), picture_format(*options.plot));
  if (options.landscape && fit.landscape) output.landscape = landscape_csv(*fit.landscape, *fit.problem);
  if (options.curves) output.curves = curves_csv(fit);
  return output;
}

void deliver_fit(const FitRequest& request, const FitOutput& output) {
  // The answer ends at the first empty line.
  const std::string_view text = request.options.json ? output.json : output.text;
  const std::size_t answer = std::min(text.find("\n\n"), text.size() - 1) + 1;
  std::cout << text.substr(0, answer) << std::flush;
  std::cerr << output.warnings;
  std::cout << text.substr(answer) << std::flush;
  for (const FitFile& file : fit_files) {
    if (const std::optional<std::string>& name = request.options.*file.name) write_text(*name, output.*file.contents);
  }
}

}  // namespace lcse
