// Lays out the parameters, g and the scales. backgrounds.cpp and lattice_heat.cpp add the other terms.
#include "fit/problem.hpp"

#include <fmt/format.h>

#include <cmath>

#include "fit/advice.hpp"
#include "fit/backgrounds.hpp"
#include "fit/lattice_heat.hpp"

namespace lcse {
namespace {

/// A mass is seldom wrong by more than this fraction.
constexpr double plausible_scale_error = 0.5;

/// From the Curie constant of the first susceptibility, or the usual value without one.
double first_guess_of_g(const Problem& problem) {
  for (const Curve& curve : problem.curves) {
    if (curve.kind != CurveKind::susceptibility || curve.free_scale) continue;
    const std::optional<CurieWeiss> line = fit_curie_weiss(curve.samples);
    if (line && std::abs(line->temperature) < curve.samples.back().temperature) {
      return g_from_curie_constant(line->curie_constant, problem.model);
    }
  }
  return 2.1;
}

/// No curve shows the sign of a g, so it is kept positive unless the user's conditions forbid that.
void keep_sign_of_guess(Problem& problem, std::size_t place) {
  Constraints bounded = problem.constraints;
  const Range range = problem.guess[place] > 0 ? Range{0, infinity} : Range{-infinity, 0};
  bounded.bound({problem.parameters[place].name, only_coupling(place, problem.guess.size()), range});
  if (bounded.allow(bounded.nearest(problem.guess))) problem.constraints = bounded;
}

void add_model_parameters(Problem& problem, const FitSettings& settings) {
  const Lattice& lattice = problem.model.lattice;
  for (const std::string& name : lattice.couplings) problem.parameters.push_back({name, "K", Role::coupling});
  for (const std::string& name : lattice.g_names) problem.parameters.push_back({name, "", Role::g_factor});
  if (settings.mean_field) {
    problem.slots.mean_field = problem.parameters.size();
    problem.parameters.push_back({mean_field_name, "K", Role::mean_field});
  }
  problem.guess.assign(problem.parameters.size(), 0.0);
  // A name that stands on the diagonal of a g matrix starts near 2, and any other at 0.
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    const Matrix g = problem.model.g_of(site);
    for (int axis = 0; axis < 3; ++axis) {
      const LinearForm& entry = g[axis][axis];
      if (entry.size() != 1 || entry.begin()->first == no_name) continue;
      const std::size_t place = lattice.couplings.size() + entry.begin()->first;
      problem.guess[place] = first_guess_of_g(problem) / entry.begin()->second.value();
      keep_sign_of_guess(problem, place);
    }
  }
}

/// Where g only multiplies susceptibilities, g^2 is an amplitude, and the search has one dimension fewer.
void add_g(Problem& problem, const FitSettings& settings) {
  if (problem.model.has_g()) return;
  const auto given = settings.ranges.find("g");
  Range range = given == settings.ranges.end() ? Range{} : given->second;
  range.lowest = std::max(range.lowest, 0.0);
  const auto is_chi = [](const Curve& curve) { return curve.kind == CurveKind::susceptibility; };
  const auto not_linear = [&](const Curve& curve) {
    const bool saturates = free_spin_saturation(problem.model, curve.samples.front()) > most_saturation / 3;
    return is_chi(curve) ? curve.free_scale || saturates : question_for(curve).in_field;
  };
  if (std::ranges::any_of(problem.curves, not_linear)) {
    problem.slots.g = problem.add_parameter({"g", "", Role::g}, first_guess_of_g(problem), range);
  } else if (std::ranges::any_of(problem.curves, is_chi)) {
    const std::size_t g =
        problem.add_amplitude({{"g", "", Role::g}, {std::pow(range.lowest, 2), std::pow(range.highest, 2)}});
    for (std::size_t i = 0; i < problem.curves.size(); ++i) {
      if (is_chi(problem.curves[i])) problem.models[i].factor = g;
    }
  }
}

void add_scales(Problem& problem) {
  for (std::size_t i = 0; i < problem.curves.size(); ++i) {
    const Curve& curve = problem.curves[i];
    if (!curve.free_scale && !is_scattering(curve.kind)) continue;
    if (i > 0 && problem.curves[i - 1].file == curve.file) {
      problem.models[i].factor = problem.models[i - 1].factor;
      continue;
    }
    const Unknown scale{fmt::format("scale ({})", curve.source), "", Role::scale};
    problem.models[i].factor =
        problem.add_amplitude(is_scattering(curve.kind) ? Amplitude{scale, {0, infinity}}
                                                        : Amplitude{scale, {0, infinity}, 1, plausible_scale_error});
  }
}

}  // namespace

Problem::Problem(const Results& results, std::vector<Curve> measured, const FitSettings& settings)
    : model(results.model),
      scale(model),
      curves(std::move(measured)),
      models(curves.size()),
      constraints(settings.constraints),
      curie_weiss_factors(curie_weiss_parameter(model, settings.mean_field).factors) {
  add_model_parameters(*this, settings);
  add_g(*this, settings);
  add_scales(*this);
  add_backgrounds(*this, settings);
  add_lattice_heat(*this, settings);
  const Results shorter = with_orders_less(results, 1);
  PadeOptions shorter_pade = settings.pade;
  shorter_pade.approximants.clear();
  for (std::size_t i = 0; i < curves.size(); ++i) {
    models[i].theory = std::make_shared<Theory>(curves[i], results, settings.pade, slots);
    models[i].shorter = std::make_shared<Theory>(curves[i], shorter, shorter_pade, slots);
    const Question question = question_for(curves[i]);
    const bool in_field = question.in_field && curves[i].kind != CurveKind::susceptibility;
    if (!settings.ground_state || !against_temperature(curves[i].kind) || in_field) continue;
    models[i].cold = std::make_shared<Theory>(curves[i], results, settings.pade, slots, settings.ground_state);
    const bool can_shorten =
        std::min(models[i].cold->order(), orders_of(results).free_energy.value_or(0)) > lowest_entropy_order;
    models[i].shorter_cold = std::make_shared<Theory>(curves[i], can_shorten ? shorter : results, shorter_pade, slots,
                                                      settings.ground_state);
  }
  if (settings.ground_state &&
      std::ranges::none_of(models, [](const CurveModel& one) { return one.cold != nullptr; })) {
    throw FitError("an assumed ground state serves only chi and C in zero field; leave it out");
  }
}

std::size_t Problem::add_parameter(Unknown unknown, double first_guess, Range range) {
  const Vector factors = only_coupling(parameters.size(), parameters.size() + 1);
  constraints.extend();
  if (range.is_point()) {
    constraints.fix(factors, range.lowest);
  } else {
    constraints.bound({unknown.name, factors, range});
  }
  parameters.push_back(std::move(unknown));
  guess.push_back(range.nearest(first_guess));
  return parameters.size() - 1;
}

std::size_t Problem::add_amplitude(Amplitude amplitude) {
  amplitudes.push_back(std::move(amplitude));
  return amplitudes.size() - 1;
}

std::vector<Unknown> Problem::unknowns() const {
  std::vector<Unknown> all = parameters;
  for (const Amplitude& amplitude : amplitudes) all.push_back(amplitude.unknown);
  all.push_back({"T_CW", "K"});
  return all;
}

std::optional<std::size_t> Problem::place_of(Role role) const {
  const std::vector<Unknown> all = unknowns();
  const auto found = std::ranges::find(all, role, &Unknown::role);
  return found == all.end() ? std::nullopt : std::optional<std::size_t>(found - all.begin());
}

double Problem::energy(const Couplings& values) const { return scale(values); }

double Problem::natural_step(const Couplings& values, int parameter, double temperature) const {
  const Role role = parameters[parameter].role;
  if (role != Role::coupling && role != Role::mean_field) return std::max(std::abs(values[parameter]) / 2, 0.5);
  const double strongest = std::max(energy(values), temperature / 10);
  const double per_unit = role == Role::coupling ? scale.per_unit(parameter) : mean_casimir(model) / 1.5;
  return per_unit > 0 ? strongest / per_unit : strongest;
}

Selection Problem::widest_selection() const {
  Selection selection;
  selection.reserve(choices.size());
  for (const Choice& choice : choices) selection.push_back(choice.alternatives.size() - 1);
  return selection;
}

std::string name_for_curve(const Problem& problem, std::size_t curve, const std::string& name) {
  const bool alone = std::ranges::count(problem.curves, problem.curves[curve].kind, &Curve::kind) == 1;
  return alone ? name : fmt::format("{} ({})", name, problem.curves[curve].name());
}

}  // namespace lcse
