#include "fit/likelihood/objective.hpp"

#include <cmath>

namespace lcse {

void LinearProblem::whiten(const Part& part) {
  target.resize(part.samples.size());
  part.whitening->apply(target);
  for (Vector& column : columns) {
    column.resize(std::min(column.size(), target.size()));
    part.whitening->apply(column);
  }
}

void LinearProblem::append(const LinearProblem& other, std::size_t rows, const std::vector<Prior>& priors) {
  const auto append_to = [count = static_cast<std::ptrdiff_t>(rows)](Vector& vector, const Vector& more) {
    if (more.empty()) return vector.resize(vector.size() + count, 0.0);
    vector.insert(vector.end(), more.begin(), more.begin() + count);
  };
  append_to(target, other.target);
  columns.resize(priors.size());
  for (std::size_t i = 0; i < priors.size(); ++i) {
    if (priors[i].range.lowest != 0 || priors[i].range.highest != 0) append_to(columns[i], other.columns[i]);
  }
}

std::vector<Prior> priors_for(const Problem& problem, const Selection& selection) {
  std::vector<Prior> priors;
  priors.reserve(problem.amplitudes.size() + problem.parameters.size());
  for (const Amplitude& amplitude : problem.amplitudes) priors.push_back(amplitude.prior);
  for (std::size_t c = 0; c < selection.size(); ++c) {
    const std::vector<Alternative>& alternatives = problem.choices[c].alternatives;
    for (const Alternative& any : alternatives) {
      for (const std::size_t i : any.amplitudes) priors[i].range = {0, 0};
    }
    for (const std::size_t i : alternatives[selection[c]].amplitudes) {
      priors[i].range = problem.amplitudes[i].prior.range;
      priors[i].width *= alternatives[selection[c]].widening;
    }
  }
  return priors;
}

Objective::Objective(const Problem& whole) : problem(&whole) {
  for (const std::size_t curve : whole.used) {
    const CurveModel& model = whole.models[curve];
    parts.push_back({curve, model.bins, model.bins.size(), model.limit, {usual_systematic(whole.curves[curve])}});
  }
  select(Selection(whole.choices.size(), 0));
}

Objective Objective::weighed_at(const Couplings& parameters, Screening screening) const {
  Objective weighed = *this;
  const std::size_t needed = std::min(samples(), unknowns() + thresholds::spare_points);
  for (const std::size_t least : {std::size_t{0}, needed}) {
    for (std::size_t p = 0; p < parts.size(); ++p) {
      const bool sweep = against_temperature(problem->curves[parts[p].curve].kind);
      weighed.parts[p] = within_reach(*problem, parts[p], theory(parts[p]), parameters, screening,
                                      sweep || least == 0 ? least : parts[p].samples.size());
    }
    weighed.padded = least > 0;
    if (weighed.samples() >= needed) break;
  }
  return weighed;
}

void Objective::select(const Selection& alternatives) {
  selection = alternatives;
  priors = priors_for(*problem, selection);
  constraints = problem->constraints;
  for (std::size_t c = 0; c < selection.size(); ++c) {
    const std::vector<Alternative>& all = problem->choices[c].alternatives;
    for (const Alternative& other : all) {
      for (const std::size_t i : other.parameters) {
        if (all[selection[c]].parameters.empty()) constraints.fix(only_coupling(i, i + 1), problem->guess[i]);
      }
    }
  }
}

const Theory& Objective::theory(const Part& part) const {
  const CurveModel& model = problem->models[part.curve];
  return quick ? *model.quick : *model.theory;
}

Vectors Objective::predict(const Couplings& parameters) const {
  Vectors all;
  for (const Part& part : parts) {
    Vector& values = all.emplace_back(leading(part.offsets, part.samples.size()));
    if (values.empty()) continue;
    const Predictor value_at = theory(part).at(problem->magnet(parameters), part.screening);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] += value_at(part.samples[i]).estimate.value;
  }
  return all;
}

LinearProblem Objective::linear_problem(const Part& part, const Couplings& parameters, const Vector& theory_values,
                                        bool all_terms) const {
  const CurveModel& model = problem->models[part.curve];
  LinearProblem linear{Vector(part.samples.size()), Vectors(priors.size())};
  std::ranges::transform(part.samples, linear.target.begin(), &Sample::value);
  if (model.factor) {
    linear.columns[*model.factor] = theory_values;
  } else {
    add_scaled(linear.target, -1, theory_values);
  }
  if (model.mass_error) {
    linear.columns[*model.mass_error].resize(theory_values.size());
    add_scaled(linear.columns[*model.mass_error], problem->unit_of_mass_error(part.curve), theory_values);
  }
  for (const CurveTerm& term : model.terms) {
    const Range& range = priors[term.amplitude].range;
    if (range.lowest == 0 && range.highest == 0 && !all_terms) continue;
    Vector& column = linear.columns[term.amplitude];
    column.reserve(part.samples.size());
    for (const Sample& sample : part.samples) column.push_back(term.shape(sample, parameters));
  }
  return linear;
}

Solution Objective::at(const Couplings& parameters, const Vectors& predictions) const {
  LinearProblem all;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    LinearProblem own = linear_problem(parts[p], parameters, predictions[p], false);
    own.whiten(parts[p]);
    all.append(own, own.target.size(), priors);
  }
  LinearFit fit = fit_linear(all.columns, all.target, priors);
  for (const int i : constraints.free()) {
    const Unknown& unknown = problem->parameters[i];
    if (unknown.is_energy() || !unknown.is_of_magnet() || problem->guess[i] == 0) continue;
    fit.residuals.push_back(std::log(std::abs(parameters[i] / problem->guess[i]) + 1e-3) / thresholds::g_spread);
  }
  const double chi_squared = sum_of_squares(fit.residuals);
  if (!std::isfinite(chi_squared + fit.occam))
    return {parameters, Vector(priors.size(), 0.0), std::move(fit.residuals)};
  return {parameters, std::move(fit.values), std::move(fit.residuals), chi_squared, fit.occam};
}

double Objective::penalty() const {
  // Samples that the forward model does not reach are worse than none.
  double sum = padded ? 2 * static_cast<double>(samples()) : 0;
  for (const Part& part : parts) sum += part.penalty(*problem);
  for (std::size_t c = 0; c < selection.size(); ++c) sum += problem->choices[c].alternatives[selection[c]].score;
  return sum;
}

double Objective::step_of(const Couplings& parameters, int parameter) const {
  return problem->step_of(parameters, parameter, lowest_temperature());
}

double Objective::distance(const Couplings& a, const Couplings& b) const {
  double widest = 0;
  for (const int i : constraints.free()) {
    if (problem->parameters[i].is_of_model()) widest = std::max(widest, std::abs(a[i] - b[i]) / step_of(a, i));
  }
  return widest;
}

double Objective::lowest_temperature() const {
  double lowest = infinity;
  for (const Part& part : parts) {
    if (!part.samples.empty()) lowest = std::min(lowest, part.samples.back().temperature);
  }
  return lowest;
}

std::vector<std::size_t> Objective::free_places() const {
  std::vector<std::size_t> places(constraints.free().begin(), constraints.free().end());
  for (std::size_t i = 0; i < priors.size(); ++i) {
    const auto has_it = [&](const Part& part) {
      const CurveModel& model = problem->models[part.curve];
      return !part.samples.empty() && (model.factor == i || model.mass_error == i ||
                                       std::ranges::count(model.terms, i, &CurveTerm::amplitude) != 0);
    };
    if (!priors[i].range.is_point() && std::ranges::any_of(parts, has_it))
      places.push_back(problem->parameters.size() + i);
  }
  return places;
}

std::size_t Objective::unknowns() const {
  const auto is_unknown = [](const Prior& prior) { return prior.width == infinity && !prior.range.is_point(); };
  return constraints.free().size() + std::ranges::count_if(priors, is_unknown);
}

std::size_t Objective::samples() const {
  std::size_t count = 0;
  for (const Part& part : parts) count += part.samples.size();
  return count;
}

double Objective::cost() const {
  double sum = 0;
  // A median and the least squares take about as long for 20 samples as a family of approximants does.
  for (const Part& part : parts) sum += part.samples.empty() ? 0 : theory(part).cost(part.samples);
  return sum + approximants_cost / 20 * static_cast<double>(samples());
}

}  // namespace lcse
