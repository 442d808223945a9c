#include "report/fit_facts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fit/warnings/warnings.hpp"
#include "model/terms.hpp"
#include "report/fit_labels.hpp"

namespace lcse {
namespace {

std::string why_not_colder(const Fit& fit, std::size_t index) {
  const Curve& curve = fit.problem->curves[index];
  const FittedCurve& fitted = fit.curves[index];
  switch (fitted.cold_limit) {
    case ColdLimit::series:
      return fmt::format("{} the series is uncertain by more than {:.2g} %",
                         against_temperature(curve.kind) ? "below that" : "elsewhere", 100 * fitted.tolerance);
    case ColdLimit::field:
      return fmt::format(
          "below that the field of {} saturates the spins, and M / H is not chi; the series "
          "'field' would fit more",
          field_of(curve));
    case ColdLimit::kink:
      return fmt::format("there is a kink at {:.3g} K, as at a phase transition", fitted.kink.value_or(0));
    case ColdLimit::residuals:
      return "below that the residuals turn systematic";
    case ColdLimit::ordering:
      return "just below that these couplings order";
    default:
      return "";
  }
}

std::string range_fact(const Fit& fit, std::size_t index) {
  const Curve& curve = fit.problem->curves[index];
  const FittedCurve& fitted = fit.curves[index];
  std::string text = fit.curves.size() == 1 ? "" : curve.name() + ": ";
  if (fitted.points == 0) {
    return text + "no point; " + why_not_fitted(fitted.cold_limit);
  }
  text += fmt::format("{} of {} points", fitted.points, curve.samples.size());
  if (const Swept swept = facts_of(curve.kind).swept; swept != Swept::wave_vector) {
    text += fmt::format(", from {:.4g} to {:.4g} {}", fitted.range.lowest, fitted.range.highest,
                        swept == Swept::temperature ? "K"
                        : swept == Swept::field     ? "T"
                                                    : "1/A");
  }
  if (const std::string reason = why_not_colder(fit, index); !reason.empty()) text += "; " + reason;
  if (curve.kind == CurveKind::specific_heat && curve.t_max == infinity && curve.excluded.empty() &&
      !fitted.fitted.back()) {
    text += curve.lattice_heat == LatticeHeat::reference ? "; above it the lattice is unknown or swamps the spins"
                                                         : "; above it the lattice swamps the spins";
  }
  return text;
}

std::string series_fact(const Fit& fit) {
  std::vector<std::string> orders;
  for (std::size_t i = 0; i < fit.curves.size(); ++i) {
    const Theory& theory = *fit.problem->models[i].theory;
    const std::string_view name = theory.method().series();
    std::string text = fmt::format("order {}", theory.method().order());
    if (fit.curves.size() > 1 || name == "field") text = fmt::format("{} to {}", name, text);
    if (name == "clusters") text = fmt::format("clusters to size {}", theory.method().order());
    if (std::ranges::count(orders, text) == 0) orders.push_back(text);
  }
  const std::string text = fmt::format("S = {}, {}", spin_list(fit.model()), fmt::join(orders, ", "));
  if (fit.settings.ground_state) {
    return fmt::format("{}, by the entropy method; assumed: the ground state is {}", text,
                       name_of(fit.settings.ground_state->law));
  }
  const std::size_t first = first_fitted(fit);
  const Magnet magnet = fit.problem->magnet(fit.minima.front().solution.parameters);
  const Predictor predict = fit.problem->models[first].theory->at(magnet, Screening::off, true);
  const std::size_t count = predict(fit.problem->curves[first].samples.back()).approximants.size();
  return count == 0 ? text : fmt::format("{}, median of {} Pade approximants", text, count);
}

std::string weights_fact(const Fit& fit) {
  constexpr std::array sentences{"relative: residuals count in proportion to 1/chi",
                                 "equal: all residuals in chi count alike",
                                 "errors: residuals count in units of the error bars"};
  const Curve& first = fit.problem->curves.front();
  if (fit.curves.size() == 1) {
    const auto kind = static_cast<int>(first.weighting.value_or(Weighting::relative));
    return first.kind == CurveKind::susceptibility ? sentences.at(kind) : weighting_names.at(kind);
  }
  return "each curve by its own noise";
}

/// "0.2 %", or with several curves "chi.csv 0.2 %; heat.dat 0.6 %".
std::string systematic_fact(const Fit& fit) {
  std::vector<std::string> sizes;
  for (std::size_t i = 0; i < fit.curves.size(); ++i) {
    if (fit.curves[i].points == 0) continue;
    const std::string name = fit.curves.size() == 1 ? "" : fit.problem->curves[i].name() + " ";
    sizes.push_back(fmt::format("{}{:.2g} %", name, 100 * fit.curves[i].systematic));
  }
  return fmt::format("the errors allow for a smooth error of the data: {}", fmt::join(sizes, "; "));
}

/// For each subject, such as chi, the terms that the fit has chosen. With `all`, also the subjects that have none.
std::vector<std::string> background_facts(const Fit& fit, bool all) {
  const std::vector<Choice>& choices = fit.problem->choices;
  std::vector<std::string> facts;
  for (const Choice& first : choices) {
    const auto is_alike = [&](const Choice& other) { return !other.omitted && other.subject == first.subject; };
    if (first.omitted || &*std::ranges::find_if(choices, is_alike) != &first) continue;
    std::vector<std::string> needed;
    for (std::size_t c = 0; c < choices.size(); ++c) {
      const Alternative& chosen = choices[c].alternatives[fit.selection[c]];
      if (is_alike(choices[c]) && !chosen.amplitudes.empty()) needed.push_back(chosen.description);
    }
    if (!needed.empty()) {
      const char* verb = first.alternatives.size() == 1 ? "" : "the data need ";
      facts.push_back(fmt::format("{}: {}{}", first.subject, verb, fmt::join(needed, " and ")));
    } else if (all && first.subject != mass_subject) {
      facts.push_back(first.subject + ": none is needed; the errors allow for what the data cannot rule out");
    }
  }
  return facts;
}

/// "J1: chi.csv 71 %, heat.dat 29 %"
std::string shares_fact(const Fit& fit, std::size_t place) {
  std::vector<std::pair<double, std::string>> shares;
  for (std::size_t i = 0; i < fit.curves.size(); ++i) {
    if (fit.curves[i].points > 0) shares.emplace_back(fit.curves[i].shares[place], fit.problem->curves[i].name());
  }
  std::ranges::sort(shares, std::greater());
  std::vector<std::string> parts;
  for (const auto& [share, name] : shares) {
    if (share >= 0.05 || parts.empty()) parts.push_back(fmt::format("{} ({:.0f} %)", name, 100 * share));
  }
  return fmt::format("{}: {}", fit.problem->unknowns()[place].name, fmt::join(parts, "; "));
}

std::string curie_weiss_fact(const Fit& fit) {
  const std::optional<CurieWeiss>& line = fit.curie_weiss;
  if (!line) return "no estimate: 1/chi does not rise at the highest temperatures";
  return fmt::format("chi = C / (T + T_CW) above {:.4g} K gives T_CW = {:.4g} K, g = {:.3f}", line->fitted_above,
                     line->temperature, g_from_curie_constant(line->curie_constant, fit.model()));
}

/// Only the first of several rows with one label shows it.
void add_fact(Rows& facts, const std::string& label, const std::string& text) {
  const bool again = std::ranges::any_of(facts, [&](const Row& row) { return row[0] == label; });
  facts.push_back({again ? "" : label, text});
}

}  // namespace

std::size_t first_fitted(const Fit& fit) {
  return std::ranges::find_if(fit.curves, [](const FittedCurve& one) { return one.points > 0; }) - fit.curves.begin();
}

Rows facts_of(const Fit& fit, const std::vector<DataSource>& sources) {
  Rows facts;
  for (const DataSource& source : sources) {
    facts.push_back({"Data", source.name});
    for (const std::string& note : source.notes) facts.push_back({"", note});
  }
  facts.push_back({"Model", hamiltonian_of(fit.model())});
  if (fit.settings.mean_field)
    facts.push_back({"", "and a mean field: H gains zJ <Sz> Sz on each site; zJ > 0 is antiferromagnetic"});
  facts.push_back({"Series", series_fact(fit)});
  for (std::size_t i = 0; i < fit.curves.size(); ++i) add_fact(facts, "Fitted", range_fact(fit, i));
  facts.push_back({"Weights", weights_fact(fit)});
  facts.push_back({"", systematic_fact(fit)});
  for (const std::string& fact : background_facts(fit, true)) add_fact(facts, "Background", fact);
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  for (const std::size_t place : fit.free) {
    if (unknowns[place].is_of_magnet() && fit.curves.size() > 1) add_fact(facts, "Fixed by", shares_fact(fit, place));
  }
  if (std::ranges::count(fit.problem->curves, CurveKind::susceptibility, &Curve::kind) != 0) {
    facts.push_back({"Curie-Weiss", curie_weiss_fact(fit)});
  }
  return facts;
}

std::vector<std::string> decisions_of(const Fit& fit) {
  std::vector<std::string> decisions;
  for (std::size_t i = 0; i < fit.curves.size(); ++i) {
    const FittedCurve& fitted = fit.curves[i];
    const ColdLimit limit = fitted.cold_limit;
    const bool is_usual = limit == ColdLimit::data || limit == ColdLimit::given || limit == ColdLimit::series;
    if (!is_usual || fitted.points == 0) {
      decisions.push_back("fitted " + range_fact(fit, i));
    }
  }
  for (const std::string& fact : background_facts(fit, false)) decisions.push_back("background of " + fact);
  return decisions;
}

std::vector<std::string> next_measurements(const Fit& fit) {
  std::vector<std::string> lines;
  if (fit.minima.size() < 2) return lines;
  for (const Separation& one : fit.separations) {
    std::string where = one.where.field > 0 ? fmt::format("{:g} T", one.where.field) : "zero field";
    if (one.kind == CurveKind::powder_scattering) where = fmt::format("Q = {:.2g} per unit of length", one.where.q[0]);
    if (one.kind == CurveKind::crystal_scattering) {
      where = "h = " + bracketed(leading({one.where.q.begin(), one.where.q.end()},
                                         std::min<std::size_t>(fit.model().lattice.vectors.size(), 3)),
                                 2);
    }
    const std::string size = one.difference < 0.95 ? fmt::format("{:.2g} %", 100 * one.difference)
                                                   : fmt::format("a factor of {:.1f}", 1 + one.difference);
    lines.push_back(fmt::format("the {} at {:g} K and {} differs by {}", facts_of(one.kind).noun, one.where.temperature,
                                where, size));
  }
  const std::optional<Ordering>& first = fit.minima[0].ordering;
  const std::optional<Ordering>& second = fit.minima[1].ordering;
  if (first && second &&
      std::abs(first->temperature.value - second->temperature.value) >
          2 * (first->temperature.spread + second->temperature.spread)) {
    lines.push_back(fmt::format("the ordering temperature is {:.3g} K against {:.3g} K", first->temperature.value,
                                second->temperature.value));
  }
  if (!fit.missing_series.empty()) {
    lines.push_back(fmt::format("to compare {} measurements, add {} to the job's series",
                                lines.empty() ? "other" : "more", fmt::join(fit.missing_series, ", ")));
  }
  return lines;
}

}  // namespace lcse
