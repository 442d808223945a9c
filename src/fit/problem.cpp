// Lays out the parameters, g and the scales. Each kind of curve adds its own terms.
#include "fit/problem.hpp"

#include <fmt/format.h>

#include <cmath>
#include <tuple>

#include "fit/curves/kind.hpp"

namespace lcse {
namespace {

/// A mass is seldom better known than this, relative.
constexpr double usual_mass_error = 0.02;

bool shows_moment(const Curve& curve) { return powers_of_moment(rules_of(curve.kind).quantity) > 0; }

void choose_curves(Problem& problem, const Results& results, const FitSettings& settings,
                   const std::vector<std::size_t>& left_out) {
  bool reaches_ground_state = false;
  for (const Curve& curve : problem.curves) {
    const auto quick = std::make_shared<const Theory>(curve, results, settings.pade);
    const bool is_cold = settings.ground_state && against_temperature(curve.kind) &&
                         (curve.kind == CurveKind::susceptibility || !feels_field(curve, problem.model));
    reaches_ground_state = reaches_ground_state || is_cold;
    problem.models.push_back(
        {points_of(curve, *quick),
         is_cold ? std::make_shared<const Theory>(curve, results, settings.pade, settings.ground_state) : quick,
         quick});
    if (problem.models.back().bins.empty() || std::ranges::count(left_out, curve.file) != 0) continue;
    problem.used.push_back(problem.models.size() - 1);
  }
  if (settings.ground_state && !reaches_ground_state) {
    throw FitError("an assumed ground state serves only chi and C in zero field; leave it out");
  }
  std::ranges::stable_sort(problem.used, {}, [&](std::size_t i) {
    return std::tie(problem.curves[i].kind, problem.curves[i].source, problem.curves[i].label);
  });
}

/// From the Curie constant of the first susceptibility that shows one.
void guess_g(Problem& problem) {
  for (const std::size_t i : problem.used) {
    const Curve& curve = problem.curves[i];
    if (powers_of_moment(rules_of(curve.kind).quantity) != 2 || curve.free_scale) continue;
    const std::optional<CurieWeiss> line = fit_curie_weiss(between(curve.samples, 0, curve.t_max));
    if (!line || std::abs(line->temperature) > curve.samples.back().temperature) continue;
    problem.first_guess_of_g = g_from_curie_constant(line->curie_constant, problem.model);
    return;
  }
}

/// A name on the diagonal of a g matrix starts near that guess, and any other at 0. No curve shows the sign of a g, so
/// it is kept positive unless the user's conditions forbid that.
void guess_g_names(Problem& problem) {
  const Lattice& lattice = problem.model.lattice;
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    const Matrix g = problem.model.g_of(site);
    for (int axis = 0; axis < 3; ++axis) {
      const LinearForm& entry = g[axis][axis];
      if (entry.size() != 1 || entry.begin()->first == no_name) continue;
      const std::size_t place = lattice.couplings.size() + entry.begin()->first;
      problem.guess[place] = problem.first_guess_of_g / entry.begin()->second.value();
      Constraints bounded = problem.constraints;
      bounded.bound({problem.parameters[place].name, only_coupling(place, problem.guess.size()),
                     problem.guess[place] > 0 ? Range{0, infinity} : Range{-infinity, 0}});
      if (bounded.allow(bounded.nearest(problem.guess))) problem.constraints = bounded;
    }
  }
}

void add_model_parameters(Problem& problem, const FitSettings& settings) {
  const Lattice& lattice = problem.model.lattice;
  for (const std::string& name : lattice.couplings) problem.parameters.push_back({name, "K", Role::coupling});
  for (const std::string& name : lattice.g_names) problem.parameters.push_back({name, "", Role::g_factor});
  if (settings.mean_field) {
    problem.mean_field = problem.parameters.size();
    problem.parameters.push_back({mean_field_name, "K", Role::mean_field});
  }
  problem.guess.assign(problem.parameters.size(), 0.0);
  guess_g_names(problem);
}

/// Where g only multiplies susceptibilities, g^2 is an amplitude, and the search has one dimension fewer.
void add_g(Problem& problem) {
  if (problem.model.has_g()) return;
  Range range = problem.given_range("g").value_or(Range{});
  range.lowest = std::max(range.lowest, 0.0);
  const auto is_not_a_factor = [&](std::size_t i) {
    const Curve& curve = problem.curves[i];
    // M / H is corrected for g = 2, which leaves about a tenth of the saturation.
    const double negligible = (curve.kind == CurveKind::susceptibility ? 10 : 1) * thresholds::least_noise;
    return feels_field(curve, problem.model, negligible) ||
           (shows_moment(curve) && (curve.free_scale || curve.demagnetising > 0));
  };
  if (std::ranges::any_of(problem.used, is_not_a_factor)) {
    problem.g = problem.add_parameter({"g", "", Role::g}, problem.first_guess_of_g, range);
    return;
  }
  const Amplitude squared{{"g", "", Role::g}, {{std::pow(range.lowest, 2), std::pow(range.highest, 2)}}};
  for (const std::size_t i : problem.used) {
    if (shows_moment(problem.curves[i])) problem.models[i].factor = problem.add_amplitude(squared);
  }
}

/// The term is absent, or of its usual size, or large.
void add_to_choice(Problem& problem, const OptionalTerm& term, std::size_t amplitude, bool omitted) {
  auto choice = std::ranges::find_if(
      problem.choices, [&](const Choice& one) { return one.alternatives.back().description == term.description; });
  if (choice == problem.choices.end()) {
    const std::size_t in_search = omitted ? 0 : term.subject == mass_subject ? 2 : 1;
    choice = problem.choices.insert(
        choice, {term.subject,
                 {{"none"},
                  {term.description, {}, {}, 1, term.score},
                  {term.description, {}, {}, thresholds::large_term, term.score + thresholds::rare_term}},
                 {0, in_search},
                 omitted,
                 term.remedies});
  }
  for (Alternative& alternative : std::span(choice->alternatives).subspan(1)) {
    if (std::ranges::count(alternative.amplitudes, amplitude) == 0) alternative.amplitudes.push_back(amplitude);
  }
}

/// A file whose scale is not free may still have a wrong mass. In a lone susceptibility, that would change only g.
void add_scale(Problem& problem, std::size_t index) {
  const Curve& curve = problem.curves[index];
  const auto is_same_file = [&](std::size_t i) { return problem.curves[i].file == curve.file; };
  if (curve.free_scale || is_scattering(curve.kind)) {
    problem.models[index].factor =
        problem.add_amplitude({{"scale (" + curve.source + ")", "", Role::scale}, {{0, infinity}}});
  } else if (curve.kind != CurveKind::susceptibility || !std::ranges::all_of(problem.used, is_same_file)) {
    const std::size_t error =
        problem.add_amplitude({{"mass_error (" + curve.source + ")", "", Role::mass_error}, {{}, 0, usual_mass_error}});
    problem.models[index].mass_error = error;
    // Where the data cannot tell which mass is wrong, that of a susceptibility is trusted, so that it gives g.
    const double score =
        thresholds::common_term + (curve.kind == CurveKind::susceptibility ? thresholds::rare_term : 0);
    add_to_choice(problem, {mass_subject, "a correction for " + curve.source, "", score}, error, false);
  }
}

}  // namespace

Problem::Problem(const Results& results, std::vector<Curve> measured, const FitSettings& settings,
                 const std::vector<std::size_t>& left_out)
    : model(results.model),
      scale(model),
      given(settings.ranges),
      curves(std::move(measured)),
      constraints(settings.constraints),
      curie_weiss_factors(curie_weiss_parameter(model, settings.mean_field).factors) {
  choose_curves(*this, results, settings, left_out);
  guess_g(*this);
  add_model_parameters(*this, settings);
  add_g(*this);
  for (const std::size_t curve : used) add_scale(*this, curve);
  for (const std::size_t curve : used) rules_of(curves[curve].kind).add_terms(*this, curve);
}

std::size_t Problem::add_parameter(const Unknown& unknown, double first_guess, Range range) {
  const auto is_it = [&](const Unknown& other) { return other.name == unknown.name && other.role == unknown.role; };
  const std::size_t place = std::ranges::find_if(parameters, is_it) - parameters.begin();
  if (place < parameters.size()) return place;
  constraints.extend();
  if (range.is_point()) {
    constraints.fix(only_coupling(place, place + 1), range.lowest);
  } else {
    constraints.bound({unknown.name, only_coupling(place, place + 1), range});
  }
  parameters.push_back(unknown);
  guess.push_back(range.nearest(first_guess));
  return place;
}

std::size_t Problem::add_amplitude(const Amplitude& amplitude) {
  const auto is_it = [&](const Amplitude& other) { return other.unknown.name == amplitude.unknown.name; };
  const std::size_t place = std::ranges::find_if(amplitudes, is_it) - amplitudes.begin();
  if (place == amplitudes.size()) amplitudes.push_back(amplitude);
  Range& range = amplitudes[place].prior.range;
  range.highest = std::min(range.highest, amplitude.prior.range.highest);
  return place;
}

std::size_t Problem::add_term(std::size_t curve, const Amplitude& amplitude, const TermShape& shape) {
  models[curve].terms.push_back({add_amplitude(amplitude), shape});
  return models[curve].terms.back().amplitude;
}

void Problem::add_optional_term(std::size_t curve, const OptionalTerm& term, Amplitude amplitude,
                                const TermShape& shape) {
  const std::optional<Range> range = given_range(term.option);
  if (!range) return add_to_choice(*this, term, add_term(curve, amplitude, shape), false);
  if (range->is_point()) {
    add_omitted_term(
        curve,
        {term.subject, term.description + ", but " + term.option + " is held at " + fmt::format("{:g}", range->lowest),
         "", infinity},
        {{"omitted " + amplitude.unknown.name},
         {amplitude.prior.range, 0, amplitude.prior.width + amplitude.prior.centre}},
        shape);
  }
  // The user's range stands, but where it is open above, the limit from the data still holds.
  const double highest =
      range->highest < infinity ? range->highest : std::max(amplitude.prior.range.highest, range->lowest);
  amplitude.prior = {{range->lowest, highest},
                     range->nearest(0),
                     (amplitude.prior.width + amplitude.prior.centre) * std::pow(thresholds::large_term, 2)};
  add_term(curve, amplitude, shape);
}

void Problem::add_omitted_term(std::size_t curve, const OptionalTerm& term, const Amplitude& amplitude,
                               const TermShape& shape) {
  if (curves[curve].systematic == 0.0 && term.score < infinity) return;  // the user knows the model to be exact
  add_to_choice(*this, term, add_term(curve, amplitude, shape), true);
}

std::optional<Range> Problem::given_range(const std::string& name) const {
  const auto found = given.find(name);
  return found == given.end() ? std::nullopt : std::optional(found->second);
}

std::string Problem::suffix_for(std::size_t curve) const {
  const auto family = [&](std::size_t i) {
    return std::pair(powers_of_moment(rules_of(curves[i].kind).quantity), is_scattering(curves[i].kind));
  };
  return std::ranges::count(used, family(curve), family) == 1 ? "" : " (" + curves[curve].name() + ")";
}

std::vector<Unknown> Problem::unknowns() const {
  std::vector<Unknown> all = parameters;
  for (const Amplitude& amplitude : amplitudes) all.push_back(amplitude.unknown);
  all.push_back({"T_CW", "K"});
  return all;
}

Vector Problem::reported_values(const Couplings& values, const Vector& amplitude_values) const {
  Vector all = values;
  for (std::size_t i = 0; i < amplitudes.size(); ++i) {
    const double value = amplitude_values[i];
    all.push_back(amplitudes[i].unknown.role == Role::g ? std::sqrt(std::max(value, 0.0)) : value);
  }
  all.push_back(dot(curie_weiss_factors, values));
  return all;
}

std::optional<std::size_t> Problem::place_of(Role role) const {
  for (const CurveModel& one : models) {
    for (const CurveTerm& term : one.terms) {
      if (amplitudes[term.amplitude].unknown.role == role) return parameters.size() + term.amplitude;
    }
  }
  const std::vector<Unknown> all = unknowns();
  const auto found = std::ranges::find(all, role, &Unknown::role);
  return found == all.end() ? std::nullopt : std::optional<std::size_t>(found - all.begin());
}

Magnet Problem::magnet(const Couplings& values) const {
  return {leading(values, scale.couplings() + model.lattice.g_names.size()),
          g ? std::optional(values[*g]) : std::nullopt, mean_field ? values[*mean_field] : 0};
}

double Problem::factor_of(std::size_t curve, const Vector& amplitude_values) const {
  const CurveModel& own = models[curve];
  return (own.factor ? amplitude_values[*own.factor] : 1) +
         (own.mass_error ? unit_of_mass_error(curve) * amplitude_values[*own.mass_error] : 0);
}

double Problem::unit_of_mass_error(std::size_t curve) const {
  return models[curve].factor ? first_guess_of_g * first_guess_of_g : 1;
}

double Problem::step_of(const Couplings& values, int parameter, double temperature) const {
  if (!parameters[parameter].is_energy()) return std::max(std::abs(values[parameter]) / 2, 0.5);
  const double strongest = std::max(scale(values), temperature / 10);
  const double per_unit =
      mean_field == static_cast<std::size_t>(parameter) ? mean_casimir(model) / 1.5 : scale.per_unit(parameter);
  return per_unit > 0 ? strongest / per_unit : strongest;
}

}  // namespace lcse
