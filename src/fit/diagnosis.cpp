// Each check looks at the best minimum and adds a warning or nothing. Causes come before their symptoms.
#include "fit/diagnosis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "fit/backgrounds.hpp"
#include "fit/curve_doubts.hpp"
#include "fit/minimise.hpp"
#include "fit/noise.hpp"
#include "fit/trusted_range.hpp"

namespace lcse {
namespace {

class Diagnosis {
 public:
  Diagnosis(Fit& fit, const Objective& objective)
      : fit_(fit), objective_(objective), problem_(*fit.problem), best_(fit.minima.front()) {}

  /// Far below the couplings chi does not fall on heating, and only a silly g or a sliver of the data can be fitted.
  void check_reach(const Offer& offer) {
    const Part& first = objective_.parts.front();
    const bool only_chi =
        std::ranges::all_of(problem_.curves, [](const Curve& one) { return one.kind == CurveKind::susceptibility; });
    const double hottest = first.samples.back().temperature;
    const bool flat = only_chi && (!fit_.curie_weiss || fit_.curie_weiss->temperature > 3 * hottest);
    const bool silly = !Range{1.6, 2.7}.contains(fit_.value_of(best_, Role::g).value);
    const bool narrow = is_narrow(objective_, offer.objective);
    const std::optional<std::size_t> g = problem_.place_of(Role::g);
    const bool g_is_free = g && std::ranges::count(fit_.free, *g) != 0;
    fit_.beyond_reach = narrow || (flat && (g_is_free ? silly : fits_poorly(first.curve)));
    if (!fit_.beyond_reach) return;
    warn(
        fmt::format("these data are out of the series' reach: {}, so the couplings lie above their highest "
                    "temperature, {:.4g} K. Do not use this result; measure higher, or compute more orders",
                    narrow ? "only a sliver of them can be trusted" : "chi does not fall like a paramagnet's", hottest),
        {Remedy::ground_state, Remedy::fix_g});
  }

  /// What would have been left out, had the range not been given or the rest not been too short.
  void check_cold_end(const Part& part) {
    const Curve& curve = problem_.curves[part.curve];
    if (!against_temperature(curve.kind)) return;
    const FittedCurve& fitted = fit_.curves[part.curve];
    const Sample& coldest = part.samples.front();
    const double saturation = free_spin_saturation(problem_.model, coldest);
    if (curve.kind == CurveKind::susceptibility && !objective_.theory(part).knows_field() &&
        saturation > 1.1 * most_saturation) {
      warn(about(part, fmt::format("in {:.3g} T, M / H is not chi below {:.3g} K; fit above that, or add the series "
                                   "'field' to the job",
                                   coldest.field, coldest.temperature * std::sqrt(saturation / most_saturation))),
           {Remedy::lowest_temperature});
    }
    if (fitted.kink && *fitted.kink > coldest.temperature) {
      warn(
          about(part, fmt::format("there is a kink at {:.3g} K, as at a phase transition; fit above it", *fitted.kink)),
          {Remedy::lowest_temperature});
    }
    if (best_.ordering && best_.ordering->temperature.value > coldest.temperature) {
      warn(about(part, fmt::format("these couplings order at {:.3g} K, and no series holds below that; fit above it",
                                   best_.ordering->temperature.value)),
           {Remedy::lowest_temperature});
    }
    if (fitted.cold_limit == ColdLimit::residuals) {
      warn(about(part, fmt::format("below {:.3g} K the residuals turn systematic, so those points were left out. What "
                                   "sets in there (order, a weaker coupling, anisotropy) may bias the rest",
                                   coldest.temperature)),
           {Remedy::mean_field});
    }
  }

  void check_series(const Part& part) {
    const double spread = best_.quality[part.curve].spread;
    const bool cold = objective_.to_ground_state && problem_.models[part.curve].cold;
    if (spread > (cold ? 2 * cold_tolerance : std::max(0.01, 2 * part.tolerance)) && !fit_.beyond_reach) {
      const bool given = problem_.curves[part.curve].t_min.has_value();
      warn(about(part, fmt::format("the approximants differ by {:.2g} % at the coldest point fitted; {}", 100 * spread,
                                   given ? "raise the lowest temperature, or leave it to the fit"
                                         : "these data need a longer series, or another model")));
    }
  }

  /// A background that is held at zero, and too small to show in the residuals, can still shift the couplings.
  void check_held_backgrounds() {
    if (objective_.samples() < objective_.unknowns() + 10 || best_.quality.front().rms < 1e-3) return;
    for (const auto& [role, name] : {std::pair{Role::tail, "tail"}, std::pair{Role::constant, "chi0"}}) {
      const auto given = fit_.settings.ranges.find(name);
      if (given == fit_.settings.ranges.end() || !given->second.is_point()) continue;
      Objective wider = objective_;
      for (std::size_t i = 0; i < wider.ranges.size(); ++i) {
        if (problem_.amplitudes[i].unknown.role == role)
          wider.ranges[i] = {role == Role::tail ? 0 : -infinity, infinity};
      }
      if (!(minimise(wider, best_.solution.parameters, 20).misfit < best_.solution.misfit / 4)) continue;
      warn(fmt::format("{} would make the fit markedly better, but {} is held at {:g}; leave it free",
                       role == Role::tail ? "a Curie tail" : "a constant term", name, given->second.lowest));
    }
  }

  /// Above the couplings, a tail changes chi much as another set of couplings does.
  void check_large_tail() {
    for (const std::size_t i : objective_.open_amplitudes()) {
      const Amplitude& tail = problem_.amplitudes[i];
      const double fraction = best_.solution.amplitudes[i] / curie_constant_for_g_2(problem_.model);
      const bool confirmed = tail.asked_for || (objective_.cold_points && tail.from_cold_points);
      if (tail.unknown.role != Role::tail || confirmed || objective_.to_ground_state || fraction < 0.05) continue;
      warn(fmt::format("{} stands for {:.2g} % of the spins, and no cold points confirm it; it may only mimic "
                       "something that the model lacks. Compare a fit with the tail held at 0",
                       tail.unknown.name, 100 * fraction),
           {Remedy::fix, Remedy::mean_field});
    }
  }

  /// A wrong mass shows as curves that disagree or fit poorly. Three refits with one file's values scaled find it.
  void check_masses(const Discord& discord) {
    const auto in_trouble = [&](const Part& part) {
      return fits_poorly(part.curve) || fit_.curves[part.curve].cold_limit == ColdLimit::residuals;
    };
    if (fit_.beyond_reach || (!discord.significant && std::ranges::none_of(objective_.parts, in_trouble))) return;
    const Curve* culprit = nullptr;
    BestScale best{1, 0.6 * objective_.data_misfit(best_.solution)};
    for (std::size_t i = 0; i < problem_.curves.size(); ++i) {
      const Curve& curve = problem_.curves[i];
      const bool taken_up_by_g = curve.kind == CurveKind::susceptibility && problem_.curves.size() == 1;
      if (curve.free_scale || is_scattering(curve.kind) || taken_up_by_g) continue;
      if (i > 0 && problem_.curves[i - 1].file == curve.file) continue;
      const BestScale scaled = best_scale(objective_, best_.solution, curve.file);
      if (!(scaled.misfit < best.misfit)) continue;
      best = scaled;
      culprit = &curve;
    }
    if (culprit == nullptr) return;
    warn(fmt::format("{} would fit far better if its values were {:.2g} % {}, so its mass may be wrong",
                     culprit->source, 100 * std::abs(best.factor - 1), best.factor > 1 ? "larger" : "smaller"),
         {Remedy::free_scale});
  }

  void check_discord(const Discord& discord) {
    if (!discord.significant) return;
    const auto worst = std::ranges::max_element(discord.of_parts) - discord.of_parts.begin();
    const Curve& curve = problem_.curves[objective_.parts[worst].curve];
    std::vector<Remedy> remedies{Remedy::free_scale, Remedy::mean_field};
    if (is_scattering(curve.kind)) remedies = {Remedy::exclude};
    warn(fmt::format("the curves disagree: alone, {} is fitted better by {:.3g} in chi-squared. The weights and "
                     "errors allow for it, but the cause is unknown: a wrong mass, anisotropy or a missing coupling",
                     curve.name(), discord.of_parts[worst]),
         remedies);
  }

  void check_residuals(const Part& part) {
    if (!fits_poorly(part.curve) || fit_.beyond_reach) return;
    const CurveKind kind = problem_.curves[part.curve].kind;
    const auto rows = objective_.rows_of(&part - objective_.parts.data(), best_.solution.residuals);
    const auto worst = std::ranges::max_element(rows, {}, [](double row) { return std::abs(row); });
    if (worst != rows.begin() && *worst * *worst > sum_of_squares(rows) / 2) {
      const double place = abscissa(part.samples[worst - rows.begin()], kind);
      return warn(about(part, fmt::format("the point at {:.4g} lies far off the rest", place)), {Remedy::exclude});
    }
    std::vector<Remedy> remedies{Remedy::mean_field, Remedy::lowest_temperature};
    if (kind == CurveKind::specific_heat)
      remedies = {Remedy::highest_temperature, Remedy::lattice_heat, Remedy::free_scale};
    if (is_scattering(kind)) remedies = {Remedy::exclude};
    warn(about(part, fmt::format("the residuals ({:.2g} %) are well above the scatter of the data, so the model misses "
                                 "something, such as {}",
                                 100 * best_.quality[part.curve].rms,
                                 is_scattering(kind) ? "a Bragg peak or a coupling" : "a coupling")),
         remedies);
  }

  void check_drift() {
    const auto check = [&](const std::optional<Drift>& drift, std::string_view change, std::vector<Remedy> remedies) {
      if (!drift || !drift->worst) return;
      warn(
          fmt::format("the result has not settled: {}, {} moves from {:.4g} to {:.4g}. The errors include this", change,
                      problem_.parameters[*drift->worst].name, best_.values[*drift->worst].value, drift->moved_to),
          std::move(remedies));
    };
    check(best_.cold_end_drift, "without the coldest points", {Remedy::mean_field, Remedy::lowest_temperature});
    check(best_.order_drift, "with one order less", {Remedy::lowest_temperature});
    int order = limits::order;
    for (const Part& part : objective_.parts) order = std::min(order, objective_.theory(part).order());
    if (order >= 6) return;
    warn(
        fmt::format("a series of order {} is too short for the spread of its approximants to be a safe guide; "
                    "compute order 8 or more",
                    order));
  }

  void check_parameters() {
    std::vector<std::string> loose;
    for (std::size_t i = 0; i < problem_.parameters.size(); ++i) {
      if (best_.values[i].loose) loose.push_back(problem_.parameters[i].name);
    }
    const FittedValue g = fit_.value_of(best_, Role::g);
    if (g.error > 0.1 * g.value) {
      loose.emplace_back("g");
      warn(fmt::format("the data do not fix {}; g is best taken from ESR", fmt::join(loose, ", ")), {Remedy::fix_g});
    } else if (!loose.empty()) {
      warn(fmt::format("the data do not fix {}; add what else is known", fmt::join(loose, ", ")),
           {Remedy::fix, Remedy::tie, Remedy::bound});
    }
    const auto rivals =
        std::ranges::count_if(fit_.minima, [](const Minimum& one) { return one.excess < insignificant_excess; });
    if (rivals > 1) warn(fmt::format("{} minima fit equally well; these data cannot choose between them", rivals));
  }

  /// The average over directions cancels an anisotropy to first order.
  void check_powder() {
    const bool anisotropic = tells_directions_apart(problem_.model);
    const auto is_powder = [&](const Part& part) { return problem_.curves[part.curve].directions.size() % 3 == 0; };
    const auto free = std::ranges::count_if(objective_.constraints.free(),
                                            [&](int i) { return problem_.parameters[i].is_of_model(); });
    if (!anisotropic || free <= 2 || !std::ranges::all_of(objective_.parts, is_powder)) return;
    warn(fmt::format("a powder average hides anisotropy to first order, and seldom fixes {} parameters; add curves "
                     "along crystal axes, or hold some",
                     free),
         {Remedy::direction, Remedy::fix});
  }

  void check_bounds() {
    const Solution& best = best_.solution;
    const auto check = [&](std::string_view name, double value, Range range, double slack) {
      if (range.is_point() || std::min(value - range.lowest, range.highest - value) > slack) return;
      warn(fmt::format("{} has stopped at its bound, so its error means little", name));
    };
    const double size = std::sqrt(sum_of_squares(leading(best.parameters, problem_.scale.couplings())));
    for (const Bound& bound : fit_.settings.constraints.bounds()) {
      check(bound.name, dot(bound.factors, best.parameters), bound.range, 1e-4 * size);
    }
    if (const auto g = fit_.settings.ranges.find("g"); g != fit_.settings.ranges.end() && problem_.slots.g) {
      check("g", best.parameters[*problem_.slots.g], g->second, 1e-4);
    }
    for (const std::size_t i : objective_.open_amplitudes()) {
      const Unknown& unknown = problem_.amplitudes[i].unknown;
      // No tail at all is a result like any other.
      if (unknown.role != Role::tail || best.amplitudes[i] != 0)
        check(unknown.name, best.amplitudes[i], objective_.ranges[i], 0);
    }
  }

 private:
  void warn(std::string text, std::vector<Remedy> remedies = {}) {
    fit_.warnings.push_back({std::move(text), std::move(remedies)});
  }

  [[nodiscard]] std::string about(const Part& part, const std::string& text) const {
    return problem_.curves.size() == 1 ? text : problem_.curves[part.curve].name() + ": " + text;
  }

  [[nodiscard]] bool fits_poorly(std::size_t index) const {
    const Part& part = *std::ranges::find(objective_.parts, index, &Part::curve);
    const double scatter = std::max(fit_.curves[index].scatter, part.scatter);
    return best_.quality[index].rms > std::max({0.002, 3 * scatter, part.tolerance});
  }

  Fit& fit_;
  const Objective& objective_;
  const Problem& problem_;
  const Minimum& best_;
};

}  // namespace

void diagnose(Fit& fit, const Objective& objective, const Offer& offer, const Discord& discord) {
  Diagnosis diagnosis(fit, objective);
  diagnosis.check_reach(offer);
  doubt_the_curves(fit);
  diagnosis.check_masses(discord);
  for (const Part& part : objective.parts) diagnosis.check_cold_end(part);
  for (const Part& part : objective.parts) diagnosis.check_series(part);
  diagnosis.check_held_backgrounds();
  diagnosis.check_large_tail();
  diagnosis.check_discord(discord);
  for (const Part& part : objective.parts) diagnosis.check_residuals(part);
  diagnosis.check_drift();
  diagnosis.check_powder();
  diagnosis.check_parameters();
  diagnosis.check_bounds();
}

}  // namespace lcse
