// Turns the names in --fix, --bound, --tie and --grid into combinations of the model's parameters.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "formats/options/fit_input.hpp"
#include "formats/text/expression.hpp"

namespace lcse {
namespace {

constexpr std::size_t largest_grid = 1000000;

class ParameterRules {
 public:
  ParameterRules(const Model& model, FitSettings& settings)
      : model_(model), settings_(settings), names_(model_parameters(model, settings.mean_field)) {
    settings.constraints = Constraints(names_.size());
  }

  [[nodiscard]] Parameter named(std::string_view option, const std::string& name) const {
    std::vector<std::string> choices = names_;
    choices.insert(choices.end(), named_parameters.begin(), named_parameters.end());
    choices.emplace_back("T_CW");
    const std::size_t index = choose(option, name, choices);
    if (index < names_.size()) return {name, only_coupling(index, names_.size())};
    if (name == "g" && model_.has_g()) {
      const std::vector<std::string>& own = model_.lattice.g_names;
      refuse_option(option, own.empty() ? "the job gives g its value; leave it out here"
                                        : fmt::format("the job names its own g; give {}", fmt::join(own, ", ")));
    }
    return name == "T_CW" ? curie_weiss_parameter(model_, settings_.mean_field) : Parameter{name};
  }

  void hold(std::string_view option, const Parameter& parameter, double value) {
    if (parameter.factors.empty()) return restrict(option, parameter.name, {value, value});
    if (!settings_.constraints.fix(parameter.factors, value)) {
      refuse_option(option, fmt::format("the other conditions decide {} already; leave one out", parameter.name));
    }
  }

  void bound(const std::string& name, Range range) {
    const Parameter parameter = named("bound", name);
    if (parameter.factors.empty()) return restrict("bound", name, range);
    settings_.constraints.bound({name, parameter.factors, range});
  }

  /// The right side is evaluated with one parameter at a time, which gives its factors if it is linear.
  void tie(const Assignment& equation) {
    Parameter difference = named("tie", equation.name);
    if (difference.factors.empty()) refuse_option("tie", "only couplings can be tied; use --fix for " + equation.name);
    const double constant = right_side(equation, Couplings(names_.size(), 0.0));
    Vector factors;
    Couplings probe;
    for (std::size_t i = 0; i < names_.size(); ++i) {
      factors.push_back(right_side(equation, only_coupling(i, names_.size())) - constant);
      probe.push_back(-1.7 - 0.3 * static_cast<double>(i));
    }
    const double probed = right_side(equation, probe);
    if (std::abs(probed - constant - dot(factors, probe)) > 1e-9 * (1 + std::abs(probed))) {
      refuse_option("tie", fmt::format("'{}' is not linear; write a sum of multiples of couplings", equation.value));
    }
    add_scaled(difference.factors, -1, factors);
    hold("tie", difference, constant);
  }

  [[nodiscard]] bool can_be_met() const {
    return settings_.constraints.allow(settings_.constraints.nearest(Couplings(names_.size(), 0.0)));
  }

 private:
  void restrict(std::string_view option, const std::string& name, Range range) {
    if ((name == "g" || name == "theta_D") && range.highest <= 0) refuse_option(option, name + " must be above 0");
    settings_.ranges[name] = range;
  }

  [[nodiscard]] double right_side(const Assignment& equation, const Couplings& values) const {
    try {
      return evaluate_expression(equation.value, [&](const std::string& name) {
        const auto found = std::ranges::find(names_, name);
        if (found == names_.end()) throw InputError(fmt::format("'{}' is not a coupling", name));
        return values[found - names_.begin()];
      });
    } catch (const InputError& error) {
      refuse_option("tie", fmt::format("{}; write a sum of multiples of {}", error.what(), fmt::join(names_, ", ")));
    }
  }

  const Model& model_;
  FitSettings& settings_;
  std::vector<std::string> names_;
};

std::array<GridAxis, 2> grid_axes(const FitOptions& options, const Model& model, const FitSettings& settings) {
  constexpr std::string_view example = "J1=0.1:15:0.1,T_CW=5:20:0.1";
  if (options.grid.size() != 2) refuse_option("grid", fmt::format("give two axes, as in {}", example));
  FitSettings trial = settings;
  ParameterRules conditions(model, trial);
  trial.constraints = settings.constraints;
  std::array<GridAxis, 2> axes;
  for (const int i : {0, 1}) {
    const auto& [name, values] = options.grid[i];
    axes[i] = {conditions.named("grid", name), values};
    if (values.size() < 2) refuse_option("grid", fmt::format("give {} a range, as in {}", name, example));
    std::ranges::sort(axes[i].values);
    conditions.hold("grid", axes[i].parameter, axes[i].values.front());
  }
  if (axes[0].parameter.name == axes[1].parameter.name) refuse_option("grid", "give two different parameters");
  if (axes[0].values.size() * axes[1].values.size() > largest_grid) {
    refuse_option("grid", fmt::format("it has more than {} points; use larger steps", largest_grid));
  }
  return axes;
}

/// A condition on zJ asks for it too.
bool wants_mean_field(const FitOptions& options, const Model& model) {
  if (std::ranges::count(model.lattice.couplings, mean_field_name) != 0) {
    if (options.mean_field) refuse_option("mean-field", "a coupling is called zJ already; rename it in the job");
    return false;
  }
  const auto names_it = [](const auto& condition) { return condition.first == mean_field_name; };
  return options.mean_field || std::ranges::any_of(options.fixed, names_it) ||
         std::ranges::any_of(options.bounds, names_it);
}

}  // namespace

FitSettings fit_settings(const FitRequest& request, const Model& model) {
  const FitOptions& options = request.options;
  FitSettings settings;
  settings.pade = pade_options(options.series, model);
  settings.mean_field = wants_mean_field(options, model);
  if (options.constant) settings.ranges["chi0"] = {};
  if (options.curie_tail) settings.ranges["tail"] = {0, infinity};
  ParameterRules conditions(model, settings);
  for (const auto& [name, range] : options.bounds) conditions.bound(name, range);
  for (const auto& [name, value] : options.fixed) conditions.hold("fix", conditions.named("fix", name), value);
  for (const Assignment& equation : options.ties) conditions.tie(equation);
  if (!conditions.can_be_met()) {
    refuse_option("bound", "no couplings meet all of --bound, --fix and --tie together; loosen one");
  }
  if (!options.grid.empty()) settings.grid = grid_axes(options, model, settings);
  settings.landscape = options.report || options.landscape;
  if (options.landscape && !settings.grid && settings.constraints.free().empty()) {
    refuse_option("landscape", "no coupling is free; name two axes with --grid");
  }
  if (options.heat_law) settings.ground_state = {*options.heat_law, options.ground_energy};
  if (options.ground_energy && !options.heat_law) {
    refuse_option("ground-energy", "say also how the specific heat vanishes, as in --ground-state gapped");
  }
  settings.starts = options.starts;
  settings.threads = thread_count(options.series);
  return settings;
}

}  // namespace lcse
