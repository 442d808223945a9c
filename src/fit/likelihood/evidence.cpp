#include "fit/likelihood/evidence.hpp"

#include <cmath>

namespace lcse {
namespace {

double score_with(const Linearised& linear, const Selection& selection) {
  const auto terms = std::ranges::count_if(selection, [](std::size_t alternative) { return alternative > 0; });
  return linear.score(linear.fit(selection)) + linear.prior_score(selection) +
         thresholds::clear_gain * static_cast<double>(terms);
}

/// Moves to the best of the nearby selections, until it stays.
void choose_terms(Linearised& linear) {
  for (std::ptrdiff_t best = 1; best != 0;) {
    const std::vector<Selection> trials = nearby_selections(linear.objective(), false);
    Vector scores(trials.size());
    std::ranges::transform(trials, scores.begin(), [&](const Selection& trial) { return score_with(linear, trial); });
    best = std::ranges::min_element(scores) - scores.begin();
    linear.select(trials[best]);
  }
}

/// The whole part first, and then ever shorter ones down to half of it.
std::vector<std::size_t> trial_lengths(const Objective& objective, const Part& part) {
  const Curve& curve = objective.problem->curves[part.curve];
  const std::size_t size = part.samples.size();
  std::vector<std::size_t> lengths{size};
  if (!against_temperature(curve.kind) || curve.t_min) return lengths;
  const std::size_t shortest = std::max(size / 2, objective.unknowns() + 2 * thresholds::spare_points);
  for (std::size_t cut = 1; cut + shortest <= size; cut += 1 + cut / 4) lengths.push_back(size - cut);
  return lengths;
}

/// Flat errors of all sizes; and for a sweep, a small flat one with cold parts of all sizes.
std::vector<SmoothError> trial_errors(const Curve& curve) {
  const double usual = usual_systematic(curve);
  if (curve.systematic) return {{usual}};
  std::vector<SmoothError> trials;
  for (int power = thresholds::lowest_systematic_power; power <= thresholds::highest_systematic_power; ++power) {
    trials.push_back({std::ldexp(usual, power)});
    if (!against_temperature(curve.kind) || power < 1) continue;
    trials.push_back({usual / 2, std::ldexp(usual, power)});
  }
  return trials;
}

/// Takes the length with the highest evidence, summed over the smooth errors. Each part of the error is then the root
/// of its mean square, given the data.
void choose_errors(Linearised& linear, std::size_t index, Part whole) {
  const Problem& problem = *linear.objective().problem;
  const std::vector<std::size_t> lengths = trial_lengths(linear.objective(), whole);
  const std::vector<SmoothError> trials = trial_errors(problem.curves[whole.curve]);
  Vectors odds(lengths.size());  // at first their scores
  double lowest = infinity;
  for (const SmoothError& trial : trials) {
    whole.systematic = trial;
    whole.factorise(problem);
    Part part = whole;
    for (std::size_t k = 0; k < lengths.size(); ++k) {
      part.shorten(lengths[k], ColdLimit::residuals);
      linear.set_part(index, part);
      odds[k].push_back(linear.score(linear.fit(linear.objective().selection)));
      lowest = std::min(lowest, odds[k].back());
    }
  }
  for (Vector& row : odds) {
    for (double& score : row) score = lowest < infinity ? std::exp((lowest - score) / 2) : 1;
  }
  const auto total = [](const Vector& row) { return std::accumulate(row.begin(), row.end(), 0.0); };
  const auto best = std::ranges::max_element(odds, {}, total);
  // The likeliest trial decides whether there is a cold part, and the mean is over the trials that agree with it.
  const bool has_cold_part = trials[std::ranges::max_element(*best) - best->begin()].cold > 0;
  SmoothError squares;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    if ((trials[i].cold > 0) != has_cold_part) (*best)[i] = 0;
    squares.flat += (*best)[i] * trials[i].flat * trials[i].flat;
    squares.cold += (*best)[i] * trials[i].cold * trials[i].cold;
  }
  if (trials.size() > 1)
    whole.systematic = {std::sqrt(squares.flat / total(*best)), std::sqrt(squares.cold / total(*best))};
  whole.factorise(problem);
  whole.shorten(lengths[best - odds.begin()], ColdLimit::residuals);
  linear.set_part(index, whole);
}

void choose_terms_and_errors(Linearised& linear) {
  const std::vector<Part> whole = linear.objective().parts;
  choose_terms(linear);
  for (std::size_t p = 0; p < whole.size(); ++p) {
    if (!whole[p].samples.empty()) choose_errors(linear, p, whole[p]);
  }
  choose_terms(linear);
}

}  // namespace

std::vector<Selection> nearby_selections(const Objective& objective, bool with_omitted) {
  const std::vector<Choice>& choices = objective.problem->choices;
  std::vector<std::pair<std::size_t, std::size_t>> changes;
  for (std::size_t c = 0; c < choices.size(); ++c) {
    for (std::size_t a = 0; a < choices[c].alternatives.size() && (with_omitted || !choices[c].omitted); ++a) {
      if (a != objective.selection[c] && choices[c].alternatives[a].score < infinity) changes.emplace_back(c, a);
    }
  }
  std::vector<Selection> all{objective.selection};
  for (std::size_t i = 0; i < changes.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      if (j != i && changes[j].first == changes[i].first) continue;
      Selection& selection = all.emplace_back(objective.selection);
      for (const auto& [choice, alternative] : {changes[i], changes[j]}) selection[choice] = alternative;
    }
  }
  return all;
}

// A large smooth error can hide a term that would explain it. So if one is found, the choice is made again from small
// errors, and the better of the two is kept.
void choose_by_evidence(Linearised& linear) {
  const Problem& problem = *linear.objective().problem;
  Linearised strict = linear;
  choose_terms_and_errors(linear);
  const auto is_large = [&](const Part& part) {
    return part.typical_systematic() > usual_systematic(problem.curves[part.curve]);
  };
  if (std::ranges::none_of(linear.objective().parts, is_large)) return;
  for (std::size_t p = 0; p < strict.objective().parts.size(); ++p) {
    Part part = strict.objective().parts[p];
    if (!is_large(linear.objective().parts[p])) continue;
    part.systematic = {usual_systematic(problem.curves[part.curve]) / 4};
    part.factorise(problem);
    strict.set_part(p, part);
  }
  choose_terms_and_errors(strict);
  if (score_with(strict, strict.objective().selection) < score_with(linear, linear.objective().selection))
    linear = strict;
}

}  // namespace lcse
