#include "report/fit_curves.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "report/wording.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

/// The amplitudes of the backgrounds that are not zero.
std::vector<std::size_t> parts_of(const Fit& fit) {
  std::vector<std::size_t> parts;
  for (const CurveModel& model : fit.problem->models) {
    for (const CurveTerm& term : model.terms) {
      const bool is_used = fit.minima.front().solution.amplitudes[term.amplitude] != 0;
      if (is_used && std::ranges::count(parts, term.amplitude) == 0) parts.push_back(term.amplitude);
    }
  }
  return parts;
}

double part_at(const Fit& fit, std::size_t curve, std::size_t amplitude, const Sample& sample) {
  const Solution& best = fit.minima.front().solution;
  double sum = 0;
  for (const CurveTerm& term : fit.problem->models[curve].terms) {
    if (term.amplitude == amplitude) sum += best.amplitudes[amplitude] * term.shape(sample, best.parameters);
  }
  return sum;
}

std::string rows_of(const Fit& fit, std::size_t index, const std::vector<std::size_t>& parts) {
  const Curve& curve = fit.problem->curves[index];
  const Minimum& best = fit.minima.front();
  const std::vector<Estimate> model =
      fit.curves[index].points > 0 ? fit.predict(best, index, curve.samples) : std::vector<Estimate>{};
  const Swept swept = facts_of(curve.kind).swept;
  std::string text;
  for (std::size_t i = 0; i < curve.samples.size(); ++i) {
    const Sample& sample = curve.samples[i];
    const bool fitted = fit.curves[index].fitted[i];
    Vector cells{sample.temperature, sample.field, swept == Swept::q ? sample.q[0] : infinity};
    for (const double component : sample.q) cells.push_back(swept == Swept::wave_vector ? component : infinity);
    cells.insert(cells.end(), {sample.value, sample.error > 0 ? sample.error : infinity, fitted ? 1.0 : 0.0});
    const std::size_t columns = cells.size() + 5 + parts.size();
    if (!model.empty() && (fitted || model[i].spread <= 0.2 * std::abs(model[i].value))) {
      const double background = fit.background(best, index, sample);
      cells.insert(cells.end(), {model[i].value, model[i].spread, sample.value - model[i].value,
                                 model[i].value - background, background});
      for (const std::size_t part : parts) cells.push_back(part_at(fit, index, part, sample));
    }
    cells.resize(columns, infinity);
    text += fmt::format("{},{},{},{}\n", csv_cell(curve.source), csv_cell(curve.label), facts_of(curve.kind).name,
                        csv_numbers(cells));
  }
  return text;
}

}  // namespace

std::string curves_csv(const Fit& fit) {
  Row names{"file", "curve",      "kind",   "temperature", "field",       "Q",        "h",      "k",         "l",
            "data", "data_error", "fitted", "model",       "model_error", "residual", "magnet", "background"};
  const std::vector<std::size_t> parts = parts_of(fit);
  for (const std::size_t part : parts) names.push_back(fit.problem->amplitudes[part].unknown.name);
  std::string text = csv_header(names);
  for (std::size_t index = 0; index < fit.curves.size(); ++index) text += rows_of(fit, index, parts);
  return text;
}

}  // namespace lcse
