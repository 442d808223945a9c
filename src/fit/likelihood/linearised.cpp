#include "fit/likelihood/linearised.hpp"

#include <cmath>

namespace lcse {

Linearised::Linearised(Objective objective, const Solution& solution) : objective_(std::move(objective)) {
  const Problem& problem = *objective_.problem;
  const Vectors predictions = objective_.predict(solution.parameters);
  for (std::size_t p = 0; p < predictions.size(); ++p) {
    // Some omitted terms are made from the values of the curve, which must be free of noise and of misfit for that.
    const LinearProblem measured =
        objective_.linear_problem(objective_.parts[p], solution.parameters, predictions[p], false);
    Vector residuals = measured.target;
    for (std::size_t i = 0; i < measured.columns.size(); ++i)
      add_scaled(residuals, -solution.amplitudes[i], measured.columns[i]);
    Part fitted = objective_.parts[p];
    for (std::size_t i = 0; i < residuals.size(); ++i) fitted.samples[i].value -= residuals[i];
    raw_.push_back(
        {measured.target, objective_.linear_problem(fitted, solution.parameters, predictions[p], true).columns});
  }
  const Vector values = problem.reported_values(solution.parameters, solution.amplitudes);
  for (std::size_t i = 0; i < problem.amplitudes.size(); ++i) {
    const std::size_t place = problem.parameters.size() + i;
    Vector& response = responses_.emplace_back(only_coupling(place, values.size()));
    if (problem.amplitudes[i].unknown.role == Role::g) response[place] = 0.5 / std::max(values[place], 1e-3);
  }
  for (std::size_t i = 0; i < problem.constraints.free().size(); ++i) add_parameter_column(solution, predictions, i);
  whitened_ = raw_;
  for (std::size_t p = 0; p < raw_.size(); ++p) whitened_[p].whiten(objective_.parts[p]);
}

void Linearised::add_parameter_column(const Solution& solution, const Vectors& predictions, std::size_t free) {
  const Problem& problem = *objective_.problem;
  const int parameter = problem.constraints.free()[free];
  const Vector& direction = problem.constraints.directions()[free];
  responses_.push_back(problem.reported_values(direction, Vector(problem.amplitudes.size(), 0.0)));
  steps_.push_back(objective_.step_of(solution.parameters, parameter));
  Range& room = room_.emplace_back();
  for (const Bound& bound : problem.constraints.bounds()) {
    if (bound.name != problem.parameters[parameter].name) continue;
    const double value = solution.parameters[parameter];
    room = {std::max(room.lowest, bound.range.lowest - value), std::min(room.highest, bound.range.highest - value)};
  }
  const double step = derivative_step * steps_.back();
  Couplings moved = solution.parameters;
  add_scaled(moved, step, direction);
  const bool of_magnet = problem.parameters[parameter].is_of_magnet();
  const Vectors beside = of_magnet ? objective_.predict(moved) : predictions;
  for (std::size_t p = 0; p < raw_.size(); ++p) {
    const Part& part = objective_.parts[p];
    const CurveModel& model = problem.models[part.curve];
    Vector& column = raw_[p].columns.emplace_back(part.samples.size());
    const double factor = problem.factor_of(part.curve, solution.amplitudes);
    for (std::size_t i = 0; i < column.size(); ++i) column[i] = factor * (beside[p][i] - predictions[p][i]) / step;
    // A term that is switched off would show nothing of its parameter, so it is given its usual size.
    for (std::size_t t = 0; t < model.terms.size() && !of_magnet; ++t) {
      const CurveTerm& term = model.terms[t];
      const double fitted = solution.amplitudes[term.amplitude];
      const double amplitude = fitted != 0 ? fitted : std::min(problem.amplitudes[term.amplitude].prior.width, 1e30);
      for (std::size_t i = 0; i < column.size(); ++i) {
        column[i] +=
            amplitude * (term.shape(part.samples[i], moved) - term.shape(part.samples[i], solution.parameters)) / step;
      }
    }
  }
}

void Linearised::set_part(std::size_t index, const Part& part) {
  const bool is_known =
      part.whitening == objective_.parts[index].whitening && part.samples.size() <= whitened_[index].target.size();
  objective_.parts[index] = part;
  if (is_known) return;
  whitened_[index] = raw_[index];
  whitened_[index].whiten(part);
}

Linearised Linearised::with_usual_errors() const {
  Linearised changed = *this;
  for (std::size_t p = 0; p < raw_.size(); ++p) {
    Part part = objective_.parts[p];
    const double usual = usual_systematic(objective_.problem->curves[part.curve]);
    if (part.typical_systematic() <= usual) continue;
    part.systematic = {usual};
    part.factorise(*objective_.problem);
    changed.set_part(p, part);
  }
  return changed;
}

LinearFit Linearised::fit(const Selection& selection, bool with_covariance) const {
  const Problem& problem = *objective_.problem;
  std::vector<Prior> priors = priors_for(problem, selection);
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const auto parameter = static_cast<std::size_t>(problem.constraints.free()[i]);
    bool is_used = problem.parameters[parameter].is_of_magnet();
    for (std::size_t c = 0; c < selection.size(); ++c) {
      is_used = is_used || std::ranges::count(problem.choices[c].alternatives[selection[c]].parameters, parameter) != 0;
    }
    // No line holds for more than a step, and this prior keeps the errors finite.
    priors.push_back({is_used ? room_[i] : Range{0, 0}, 0, steps_[i]});
  }
  LinearProblem all;
  for (std::size_t p = 0; p < whitened_.size(); ++p)
    all.append(whitened_[p], objective_.parts[p].samples.size(), priors);
  return fit_linear(all.columns, all.target, priors, with_covariance);
}

double Linearised::score(const LinearFit& fit) const {
  double sum = sum_of_squares(fit.residuals) + fit.occam;
  for (const Part& part : objective_.parts) sum += part.penalty(*objective_.problem);
  if (std::isnan(sum)) return infinity;
  return sum;
}

double Linearised::prior_score(const Selection& selection) const {
  double sum = 0;
  for (std::size_t c = 0; c < selection.size(); ++c)
    sum += objective_.problem->choices[c].alternatives[selection[c]].score;
  return sum;
}

Vectors Linearised::reported_covariance(const Vectors& covariance) const {
  const std::size_t size = objective_.problem->parameters.size() + objective_.priors.size() + 1;
  Vectors reported(size, Vector(size, 0.0));
  for (std::size_t i = 0; i < covariance.size(); ++i) {
    Vector row(size, 0.0);
    for (std::size_t j = 0; j < covariance.size(); ++j) add_scaled(row, covariance[i][j], responses_[j]);
    for (std::size_t k = 0; k < size; ++k) add_scaled(reported[k], responses_[i][k], row);
  }
  return reported;
}

// Each reported value is a weighted sum of the whitened data, and its variance is the sum of the squared weights.
Vectors Linearised::shares() const {
  const Vectors covariance = fit(objective_.selection, true).covariance;
  const std::size_t values = objective_.problem->parameters.size() + objective_.priors.size() + 1;
  Vectors shares(whitened_.size(), Vector(values, 0.0));
  for (std::size_t v = 0; v < values; ++v) {
    Vector factors(covariance.size(), 0.0);
    for (std::size_t i = 0; i < factors.size(); ++i) add_scaled(factors, responses_[i][v], covariance[i]);
    double total = 1e-300;
    for (std::size_t p = 0; p < shares.size(); ++p) {
      Vector weights(objective_.parts[p].samples.size(), 0.0);
      for (std::size_t i = 0; i < factors.size(); ++i) add_scaled(weights, factors[i], whitened_[p].columns[i]);
      total += shares[p][v] = dot(weights, weights);
    }
    for (Vector& of_part : shares) of_part[v] /= total;
  }
  return shares;
}

}  // namespace lcse
