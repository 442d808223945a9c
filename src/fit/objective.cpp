// Residuals by variable projection: the linear unknowns are solved for at every set of parameters.
#include "fit/objective.hpp"

#include <cmath>

namespace lcse {
namespace {

/// Samples that each need their own approximants are slow, and a search gets this fraction of the usual number.
constexpr std::size_t slow_sample_ratio = 4;

/// Calls `row(amplitude, value, error)` for each thing that is known of an amplitude beside the samples.
template <class Row>
void for_each_prior(const Objective& objective, const Row& row) {
  for (std::size_t i = 0; i < objective.ranges.size(); ++i) {
    const Amplitude& amplitude = objective.problem->amplitudes[i];
    if (objective.widths[i] < infinity && !objective.ranges[i].is_point())
      row(i, amplitude.centre, objective.widths[i]);
    if (objective.cold_points && amplitude.from_cold_points) {
      row(i, amplitude.from_cold_points->value, amplitude.from_cold_points->spread);
    }
  }
}

/// The data, less any theory that no amplitude multiplies.
Vector targets(const Objective& objective, const std::vector<Prediction>& predictions) {
  Vector rows;
  rows.reserve(objective.samples() + 2 * objective.ranges.size());
  for (std::size_t p = 0; p < objective.parts.size(); ++p) {
    const Part& part = objective.parts[p];
    const bool scaled = objective.problem->models[part.curve].factor.has_value();
    for (std::size_t i = 0; i < part.samples.size(); ++i) {
      const double known = scaled ? 0 : predictions[p].estimates[i].value;
      rows.push_back(part.samples[i].weight * (part.samples[i].value - known) / part.noise);
    }
  }
  for_each_prior(objective, [&](std::size_t, double value, double error) { rows.push_back(value / error); });
  return rows;
}

/// Linear least squares in which an amplitude that leaves its range is held at the end of it.
void solve_amplitudes(const Objective& objective, const std::vector<Prediction>& predictions, Solution& solution) {
  std::vector<std::size_t> open;
  Vectors columns;
  for (std::size_t i = 0; i < objective.ranges.size(); ++i) {
    const Range& range = objective.ranges[i];
    if (!range.is_point()) {
      open.push_back(i);
      columns.push_back(objective.column(i, solution.parameters, predictions));
    } else if (range.lowest != 0) {
      solution.amplitudes[i] = range.lowest;
      add_scaled(solution.residuals, -range.lowest, objective.column(i, solution.parameters, predictions));
    }
  }
  while (!open.empty()) {
    const Vector best = least_squares(columns, solution.residuals);
    const auto take = [&](std::size_t i) {
      solution.amplitudes[open[i]] = objective.ranges[open[i]].nearest(best[i]);
      add_scaled(solution.residuals, -solution.amplitudes[open[i]], columns[i]);
    };
    auto outside = std::ssize(open) - 1;
    while (outside >= 0 && objective.ranges[open[outside]].contains(best[outside])) --outside;
    if (outside < 0) {
      for (std::size_t i = 0; i < open.size(); ++i) take(i);
      return;
    }
    take(outside);
    open.erase(open.begin() + outside);
    columns.erase(columns.begin() + outside);
  }
}

double doubt_of(const Objective& objective, const std::vector<Prediction>& predictions, const Vector& amplitudes) {
  double doubt = 0;
  for (std::size_t p = 0; p < objective.parts.size(); ++p) {
    const Part& part = objective.parts[p];
    const std::optional<std::size_t> factor = objective.problem->models[part.curve].factor;
    const double unit = (factor ? amplitudes[*factor] : 1) / part.noise;
    for (std::size_t i = 0; i < part.samples.size(); ++i) {
      const double spread = unit * part.samples[i].weight * predictions[p].estimates[i].spread;
      doubt += spread * spread;
    }
  }
  return doubt;
}

}  // namespace

Objective::Objective(const Problem& whole, std::vector<Part> chosen) : problem(&whole), parts(std::move(chosen)) {
  select(whole.widest_selection(), 1);
}

void Objective::select(const Selection& alternatives, double leeway) {
  selection = alternatives;
  constraints = problem->constraints;
  ranges.clear();
  widths.clear();
  for (const Amplitude& amplitude : problem->amplitudes) {
    ranges.push_back(amplitude.range);
    widths.push_back(amplitude.width);
  }
  for (std::size_t c = 0; c < selection.size(); ++c) {
    const Alternative& chosen = problem->choices[c].alternatives[selection[c]];
    for (const Alternative& other : problem->choices[c].alternatives) {
      for (const std::size_t i : other.amplitudes) {
        if (std::ranges::count(chosen.amplitudes, i) == 0) ranges[i] = {0, 0};
      }
      for (const std::size_t i : other.parameters) {
        if (std::ranges::count(chosen.parameters, i) == 0) constraints.fix(only_coupling(i, i + 1), problem->guess[i]);
      }
    }
    for (const std::size_t i : chosen.amplitudes) widths[i] *= leeway;
  }
}

Objective Objective::only(std::size_t part) const {
  Objective alone = *this;
  alone.parts = {parts[part]};
  return alone;
}

Objective Objective::coarse(std::size_t samples) const {
  Objective few = *this;
  few.screening = Screening::off;
  for (Part& part : few.parts) {
    const CurveKind kind = problem->curves[part.curve].kind;
    if (against_temperature(kind)) part.samples = condensed(part.samples, kind, samples);
    if (is_scattering(kind)) {
      part.samples = thinned(part.samples, samples);
    } else if (theory(part).sums_each_sample()) {
      part.samples = thinned(part.samples, std::max(samples / slow_sample_ratio, unknowns() / parts.size() + 4));
    }
  }
  return few;
}

const Theory& Objective::theory(const Part& part) const {
  const CurveModel& model = problem->models[part.curve];
  if (to_ground_state && model.cold) return shorter ? *model.shorter_cold : *model.cold;
  return shorter ? *model.shorter : *model.theory;
}

std::vector<Prediction> Objective::predict(const Couplings& parameters, bool detailed) const {
  std::vector<Prediction> predictions(parts.size(), Prediction{detailed});
  for (std::size_t p = 0; p < parts.size(); ++p) {
    predictions[p].estimates.reserve(parts[p].samples.size());
    theory(parts[p]).predict(parameters, parts[p].samples, screening, predictions[p]);
  }
  return predictions;
}

Vector Objective::column(std::size_t amplitude, const Couplings& parameters,
                         const std::vector<Prediction>& predictions) const {
  Vector rows;
  rows.reserve(samples() + 2 * ranges.size());
  for (std::size_t p = 0; p < parts.size(); ++p) {
    const CurveModel& model = problem->models[parts[p].curve];
    const auto term = std::ranges::find(model.terms, amplitude, &CurveTerm::amplitude);
    for (std::size_t i = 0; i < parts[p].samples.size(); ++i) {
      const Sample& sample = parts[p].samples[i];
      const double shape = model.factor == amplitude   ? predictions[p].estimates[i].value
                           : term != model.terms.end() ? term->shape(sample, parameters)
                                                       : 0;
      rows.push_back(sample.weight * shape / parts[p].noise);
    }
  }
  for_each_prior(*this, [&](std::size_t i, double, double error) { rows.push_back(i == amplitude ? 1 / error : 0); });
  return rows;
}

Solution Objective::at(const Couplings& parameters, const std::vector<Prediction>& predictions) const {
  Solution solution{parameters, Vector(ranges.size(), 0.0), targets(*this, predictions)};
  solve_amplitudes(*this, predictions, solution);
  const double misfit = dot(solution.residuals, solution.residuals);
  const double doubt = doubt_of(*this, predictions, solution.amplitudes);
  if (std::isfinite(misfit + doubt)) {
    solution.misfit = misfit;
    solution.doubt = doubt;
  }
  return solution;
}

std::span<const double> Objective::rows_of(std::size_t part, const Vector& residuals) const {
  std::size_t first = 0;
  for (std::size_t p = 0; p < part; ++p) first += parts[p].samples.size();
  return std::span(residuals).subspan(first, parts[part].samples.size());
}

double Objective::data_misfit(const Solution& solution) const {
  return sum_of_squares(std::span(solution.residuals).first(samples()));
}

double Objective::natural_step(const Couplings& parameters, int parameter) const {
  return problem->natural_step(parameters, parameter, lowest_temperature());
}

double Objective::lowest_temperature() const {
  double lowest = infinity;
  for (const Part& part : parts) lowest = std::min(lowest, part.samples.front().temperature);
  return lowest;
}

std::vector<std::size_t> Objective::open_amplitudes() const {
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    const auto has_it = [&](const Part& part) {
      const CurveModel& model = problem->models[part.curve];
      return model.factor == i || std::ranges::count(model.terms, i, &CurveTerm::amplitude) != 0;
    };
    if (!ranges[i].is_point() && std::ranges::any_of(parts, has_it)) open.push_back(i);
  }
  return open;
}

std::size_t Objective::unknowns() const {
  return constraints.free().size() +
         std::ranges::count_if(open_amplitudes(), [&](std::size_t i) { return widths[i] == infinity; });
}

std::size_t Objective::samples() const {
  std::size_t count = 0;
  for (const Part& part : parts) count += part.samples.size();
  return count;
}

double Objective::signal() const {
  double sum = 0;
  for (const Part& part : parts) sum += signal_of(part.samples) / (part.noise * part.noise);
  return sum;
}

double Objective::cost() const {
  double sum = 0;
  for (const Part& part : parts) sum += theory(part).cost(part.samples.size());
  return sum;
}

std::pair<int, double> widest_gap(const Objective& objective, const Couplings& a, const Couplings& b) {
  std::pair<int, double> widest{0, 0.0};
  for (const int parameter : objective.constraints.free()) {
    if (!objective.problem->parameters[parameter].is_of_model()) continue;
    const double gap = std::abs(a[parameter] - b[parameter]) / objective.natural_step(a, parameter);
    if (gap > widest.second) widest = {parameter, gap};
  }
  return widest;
}

}  // namespace lcse
