// Whether the model describes the data.
#include <fmt/format.h>

#include <cmath>

#include "fit/curves/kind.hpp"
#include "fit/warnings/warnings.hpp"

namespace lcse {
namespace {

bool fits_poorly(const Problem& problem, const Part& part) {
  return !part.samples.empty() &&
         part.typical_systematic() > thresholds::poor_fit * rules_of(problem.curves[part.curve].kind).systematic;
}

/// Far below the couplings only the hottest few points can be fitted. And chi does not fall on heating there, which
/// only an implausible g or a poor fit can hide.
void check_reach(Fit& fit, const Objective& best) {
  const Problem& problem = *fit.problem;
  double hottest = 0;
  bool is_narrow = true;
  for (const Part& part : best.parts) {
    if (part.samples.empty()) continue;
    hottest = std::max(hottest, part.samples.front().temperature);
    is_narrow = is_narrow && part.limit == ColdLimit::series && against_temperature(problem.curves[part.curve].kind) &&
                part.samples.front().temperature < thresholds::narrow_range * part.samples.back().temperature;
  }
  const auto is_chi = [&](const Part& part) { return problem.curves[part.curve].kind == CurveKind::susceptibility; };
  const auto is_exact = [](const Part& part) { return sum_of_squares(part.model_errors) == 0; };
  const bool is_flat = std::ranges::all_of(best.parts, is_chi) && !std::ranges::all_of(best.parts, is_exact) &&
                       (!fit.curie_weiss || fit.curie_weiss->temperature > 3 * hottest);
  const bool is_unlikely = fit.implausible_g || fits_poorly(problem, best.parts.front());
  fit.beyond_reach = best.padded || is_narrow || (is_flat && is_unlikely);
  if (!fit.beyond_reach) return;
  fit.implausible_g.reset();
  add_warning(
      fit,
      fmt::format("these data are out of the series' reach: {}, so the couplings lie near or above their highest "
                  "temperature, {:.4g} K. Do not use this result; measure higher, or compute more orders",
                  is_flat ? "chi does not fall like a paramagnet's" : "only the hottest few can be fitted", hottest),
      {Remedy::ground_state, Remedy::fix_g});
}

struct MissingTerm {
  const Choice* choice = nullptr;
  double gain = 0;  ///< in the score
};

/// The omitted term that would gain most, and any that would gain about as much.
std::vector<MissingTerm> likeliest_missing_terms(const Linearised& usual) {
  const std::vector<Choice>& choices = usual.objective().problem->choices;
  const Selection& fitted = usual.objective().selection;
  const double before = usual.score(usual.fit(fitted));
  std::vector<MissingTerm> terms{{}};
  for (std::size_t c = 0; c < choices.size(); ++c) {
    MissingTerm& term = terms.emplace_back(MissingTerm{&choices[c]});
    for (Selection trial = fitted; choices[c].omitted && ++trial[c] < choices[c].alternatives.size();) {
      term.gain = std::max(term.gain, before - usual.score(usual.fit(trial)));
    }
  }
  std::ranges::stable_sort(terms, std::greater(), &MissingTerm::gain);
  const double least = 0.85 * terms.front().gain;
  std::erase_if(terms, [&](const MissingTerm& term) { return term.gain < least; });
  return terms;
}

void check_residuals(Fit& fit, const Linearised& linear, const Linearised& usual) {
  const Objective& best = linear.objective();
  const std::vector<MissingTerm> missing = likeliest_missing_terms(usual);
  const Problem& problem = *fit.problem;
  const Part& worst = *std::ranges::max_element(best.parts, {}, [&](const Part& part) {
    return part.samples.empty() ? 0 : part.typical_systematic() / rules_of(problem.curves[part.curve].kind).systematic;
  });
  const CurveKind kind = problem.curves[worst.curve].kind;
  // A smooth error is also large where few points leave it open, so the usual one must be ruled out.
  const bool exceeds_scatter = fit.minima.front().quality[worst.curve].rms > fit.curves[worst.curve].scatter;
  const bool is_poor = fits_poorly(problem, worst) && exceeds_scatter &&
                       usual.score(usual.fit(best.selection)) > linear.score(linear.fit(best.selection));
  const bool is_named = missing.front().gain > (is_poor ? 1 : 2) * thresholds::significant;
  if (!is_poor && !is_named) return;
  Warning warning{
      fmt::format("the model does not describe {}: the residuals are {:.2g} %, where the scatter is {:.2g} %. ",
                  problem.curves.size() == 1 ? "the data" : problem.curves[worst.curve].name(),
                  100 * fit.minima.front().quality[worst.curve].rms, 100 * fit.curves[worst.curve].scatter),
      {rules_of(kind).remedies.begin(), rules_of(kind).remedies.end()}};
  if (is_named) {
    warning.remedies.clear();
    for (const MissingTerm& term : missing) {
      warning.text += (&term == missing.data() ? "The likeliest missing term is " : ", or else ") +
                      term.choice->alternatives.back().description;
      warning.remedies.insert(warning.remedies.end(), term.choice->remedies.begin(), term.choice->remedies.end());
    }
  } else {
    warning.text += is_scattering(kind) ? "It may lack a coupling, or there may be a Bragg peak"
                                        : "It may lack a coupling or anisotropy";
  }
  fit.warnings.push_back(warning);
}

void check_masses(Fit& fit) {
  const Problem& problem = *fit.problem;
  for (std::size_t i = 0; i < problem.curves.size(); ++i) {
    const std::optional<std::size_t> amplitude = problem.models[i].mass_error;
    const auto has_it = [&](const CurveModel& model) { return model.mass_error == amplitude; };
    if (!amplitude || &*std::ranges::find_if(problem.models, has_it) != &problem.models[i]) continue;
    const double error = fit.minima.front().solution.amplitudes[*amplitude];
    if (error == 0) continue;
    add_warning(
        fit,
        fmt::format("{} would fit far better if its values were {:.2g} % {}, so its mass may be wrong. The fit has "
                    "corrected them",
                    problem.curves[i].source, 100 * std::abs(error / (1 + error)), error > 0 ? "smaller" : "larger"),
        {Remedy::free_scale});
  }
}

/// Curves disagree if, with their masses as given, they are fitted far better each alone than together.
void check_agreement(Fit& fit, Linearised usual) {
  Selection as_given = usual.objective().selection;
  for (std::size_t c = 0; c < as_given.size(); ++c)
    as_given[c] = fit.problem->choices[c].subject == mass_subject ? 0 : as_given[c];
  usual.select(as_given);
  const Objective& together = usual.objective();
  const LinearFit joint = usual.fit(together.selection);
  Vector gains;
  for (std::size_t p = 0, first = 0; p < together.parts.size(); first += together.parts[p++].samples.size()) {
    Linearised alone = usual;
    for (std::size_t other = 0; other < together.parts.size(); ++other) {
      Part part = together.parts[other];
      part.shorten(other == p ? part.samples.size() : 0, part.limit);
      alone.set_part(other, part);
    }
    const std::size_t rows = together.parts[p].samples.size();
    const LinearFit own = alone.fit(together.selection);
    gains.push_back(sum_of_squares(std::span(joint.residuals).subspan(first, rows)) -
                    sum_of_squares(std::span(own.residuals).first(rows)));
  }
  // By chance, each further curve gains about 1 for each unknown that it shares.
  const auto chance = static_cast<double>((gains.size() - 1) * together.unknowns());
  if (gains.size() < 2 || std::accumulate(gains.begin(), gains.end(), 0.0) < 2 * chance + thresholds::significant)
    return;
  const auto worst = std::ranges::max_element(gains);
  const Curve& curve = fit.problem->curves[together.parts[worst - gains.begin()].curve];
  add_warning(
      fit,
      fmt::format("the curves disagree: alone, {} is fitted better by {:.3g} in chi-squared. The errors allow for it, "
                  "but the cause may be a wrong mass, anisotropy or a missing coupling",
                  curve.name(), *worst),
      {is_scattering(curve.kind) ? Remedy::exclude : Remedy::free_scale});
}

}  // namespace

void add_warning(Fit& fit, std::string text, std::vector<Remedy> remedies) {
  Warning& warning = fit.warnings.emplace_back();
  warning.text = std::move(text);
  warning.remedies = std::move(remedies);
}

std::string about_curve(const Fit& fit, std::size_t curve, const std::string& text) {
  return fit.curves.size() == 1 ? text : fit.problem->curves[curve].name() + ": " + text;
}

void check_description(Fit& fit, const Linearised& best) {
  check_reach(fit, best.objective());
  if (fit.beyond_reach) return;
  const Linearised usual = best.with_usual_errors();
  check_residuals(fit, best, usual);
  check_masses(fit);
  check_agreement(fit, usual);
}

}  // namespace lcse
