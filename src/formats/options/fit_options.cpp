// Declares the options of a fit, and turns them into settings.
#include "formats/options/fit_options.hpp"

#include <fmt/format.h>

#include <boost/program_options/value_semantic.hpp>
#include <cmath>

#include "formats/measurements/measurement.hpp"
#include "formats/text/expression.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

namespace po = boost::program_options;

constexpr std::size_t largest_grid = 1000000;

Parameter parameter_named(std::string_view option, const std::string& name, const Model& model) {
  std::vector<std::string> names = model.lattice.couplings;
  const std::size_t couplings = names.size();
  names.insert(names.end(), amplitude_names.begin(), amplitude_names.end());
  names.emplace_back("T_CW");
  const std::size_t index = choose(option, name, names);
  if (index < couplings) return {name, only_coupling(index, couplings), std::nullopt};
  if (index + 1 == names.size()) return curie_weiss_parameter(model);
  return {name, {}, static_cast<Amplitude>(index - couplings)};
}

void hold(std::string_view option, const Parameter& parameter, double value, FitSettings& settings) {
  if (parameter.amplitude == g_squared && value <= 0) refuse_option(option, "g must be above 0");
  if (!parameter.hold(value, settings.constraints, settings.ranges)) {
    refuse_option(option, fmt::format("the other conditions decide {} already; leave one out", parameter.name));
  }
}

/// The right side is evaluated with one coupling at a time, which gives its factors if it is linear.
void tie(const std::string& item, const Model& model, FitSettings& settings) {
  const Assignment equation = parse_assignment("tie", item, "J2=0.3*J1");
  Parameter difference = parameter_named("tie", equation.name, model);
  if (difference.amplitude) refuse_option("tie", "only couplings can be tied; use --fix for " + equation.name);
  const std::vector<std::string>& names = model.lattice.couplings;
  const auto right_side = [&](const Couplings& couplings) {
    try {
      return evaluate_expression(equation.value, [&](const std::string& name) {
        const auto found = std::ranges::find(names, name);
        if (found == names.end()) throw InputError(fmt::format("'{}' is not a coupling", name));
        return couplings[found - names.begin()];
      });
    } catch (const InputError& error) {
      refuse_option("tie", fmt::format("{}; write a sum of multiples of {}", error.what(), fmt::join(names, ", ")));
    }
  };
  const double constant = right_side(Couplings(names.size(), 0.0));
  Vector factors;
  Couplings probe;
  for (std::size_t i = 0; i < names.size(); ++i) {
    factors.push_back(right_side(only_coupling(i, names.size())) - constant);
    probe.push_back(-1.7 - 0.3 * static_cast<double>(i));
  }
  if (std::abs(right_side(probe) - constant - dot(factors, probe)) > 1e-9 * (1 + std::abs(right_side(probe)))) {
    refuse_option("tie", fmt::format("'{}' is not linear; write a sum of multiples of couplings", equation.value));
  }
  add_scaled(difference.factors, -1, factors);
  hold("tie", difference, constant, settings);
}

void bound(const std::string& item, const Model& model, FitSettings& settings) {
  const Assignment assignment = parse_assignment("bound", item, "J1=0:20");
  const Parameter parameter = parameter_named("bound", assignment.name, model);
  Range range = parse_range("bound", assignment.value);
  if (!parameter.amplitude) return settings.constraints.bound({parameter.name, parameter.factors, range});
  if (parameter.amplitude == g_squared) {
    if (range.highest <= 0) refuse_option("bound", "g must be above 0");
    range = {std::pow(std::max(range.lowest, 0.0), 2), std::pow(range.highest, 2)};
  }
  settings.ranges[*parameter.amplitude] = range;
}

void read_conditions(const OptionValues& values, const Model& model, FitSettings& settings) {
  const std::size_t couplings = model.lattice.couplings.size();
  settings.constraints = Constraints(couplings);
  if (values.count("constant") != 0) settings.ranges[constant_term] = {};
  if (values.count("curie-tail") != 0) settings.ranges[curie_tail] = {0, infinity};
  for (const std::string& item : list_option(values, "bound")) bound(item, model, settings);
  for (const std::string& item : list_option(values, "fix")) {
    const Assignment assignment = parse_assignment("fix", item, "J2=0 or g=2");
    hold("fix", parameter_named("fix", assignment.name, model), parse_number("fix", assignment.value), settings);
  }
  if (const std::optional<double> g = positive_option(values, "g")) {
    hold("g", {"g", {}, g_squared}, *g, settings);
  }
  for (const std::string& item : list_option(values, "tie")) tie(item, model, settings);
  if (!settings.constraints.allow(settings.constraints.nearest(Couplings(couplings, 0.0)))) {
    refuse_option("bound", "no couplings meet all of --bound, --fix and --tie together; loosen one");
  }
}

void read_grid(const OptionValues& values, const Model& model, FitSettings& settings) {
  const std::vector<std::string> items = list_option(values, "grid");
  if (items.empty()) return;
  constexpr std::string_view example = "J1=0.1:15:0.1,T_CW=5:20:0.1";
  if (items.size() != 2) refuse_option("grid", fmt::format("give two axes, as in {}", example));
  FitSettings trial = settings;
  std::array<GridAxis, 2> axes;
  for (const int i : {0, 1}) {
    const Assignment axis = parse_assignment("grid", items[i], example);
    axes[i] = {parameter_named("grid", axis.name, model), parse_sequence("grid", axis.value)};
    if (axes[i].values.size() < 2) refuse_option("grid", fmt::format("give {} a range, as in {}", axis.name, example));
    std::ranges::sort(axes[i].values);
    hold("grid", axes[i].parameter, axes[i].values.front(), trial);
  }
  if (axes[0].parameter.name == axes[1].parameter.name) refuse_option("grid", "give two different parameters");
  if (axes[0].values.size() * axes[1].values.size() > largest_grid) {
    refuse_option("grid", fmt::format("it has more than {} points; use larger steps", largest_grid));
  }
  settings.grid = axes;
}

void read_temperatures(const OptionValues& values, FitSettings& settings) {
  if (const std::optional<std::string> text = text_option(values, "t-min")) {
    settings.t_min = parse_number("t-min", *text);
    if (*settings.t_min < 0) refuse_option("t-min", "a temperature in kelvin cannot be negative");
  }
  settings.t_max = positive_option(values, "t-max").value_or(infinity);
  if (settings.t_min.value_or(0) >= settings.t_max) refuse_option("t-min", "it must lie below --t-max");
  settings.tolerance = tolerance_option(values);
  if (const std::size_t count = settings.pade.approximants.size(); !settings.t_min && count > 0 && count < 3) {
    refuse_option("approximants", "with fewer than three there is no spread to choose the range from; give --t-min");
  }
}

}  // namespace

po::options_description fit_options() {
  const auto text = [](const char* name) { return po::value<std::string>()->value_name(name); };
  const auto list = [](const char* name) { return po::value<std::vector<std::string>>()->value_name(name); };
  po::options_description options("Options", 100);
  auto add = options.add_options();
  add("t-min", text("T"), "the lowest temperature to fit, in K (default: where the approximants stop agreeing)");
  add("t-max", text("T"), "the highest");
  add("fix", list("NAME=VALUE"), "hold a coupling or T_CW (in K), g, chi0 or tail");
  add("g", text("G"), "the same as --fix g=G");
  add("bound", list("NAME=LOW:HIGH"), "keep one of them in a range; either end may be left out");
  add("tie", list("J2=0.3*J1"), "make a coupling a sum of multiples of others");
  add("constant", "fit a constant term chi0");
  add("curie-tail", "fit a term tail / T, for free impurity spins");
  add("weights", text("KIND"), "equal, relative, or errors for the error bars (default: by the noise in the data)");
  add("starts", text("N"), "random starts of the search (default: 40 to 600, by the number of couplings)");
  add("grid", list("NAME=FROM:TO:STEP"), "given twice: map the residuals of each approximant over two parameters");
  add("format", text("FORMAT"), "text (default) or json");
  add("report", text("FILE.html"), "write a page with the results and plots");
  add("plot", text("FILE.svg"), "write the plot of data and fit");
  add("landscape", text("FILE.csv"), "write the residuals on the grid, or around the minima");
  add_series_options(options);
  po::options_description reading("The data file", 100);
  add_measurement_options(reading);
  options.add(reading);
  return options;
}

FitSettings fit_settings(const OptionValues& values, const Model& model) {
  FitSettings settings;
  settings.pade = pade_options(values, model);
  read_temperatures(values, settings);
  read_conditions(values, model, settings);
  read_grid(values, model, settings);
  settings.landscape = values.count("report") != 0 || values.count("landscape") != 0;
  if (values.count("landscape") != 0 && !settings.grid && settings.constraints.free().empty()) {
    refuse_option("landscape", "no coupling is free; name two axes with --grid");
  }
  settings.starts = integer_option(values, "starts", 1, 100000);
  settings.threads = thread_count(values);
  return settings;
}

}  // namespace lcse
