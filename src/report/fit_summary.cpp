// The wording of a fit's results, and their layout as text and CSV.
#include "report/fit_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "formats/text/units.hpp"
#include "model/terms.hpp"
#include "report/ordering_report.hpp"
#include "support/constants.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

/// Whether a coupling stands on the diagonal of a bond's matrix. A single-ion term or a DM vector has no -2J form.
bool is_exchange(const Model& model, std::size_t coupling) {
  return std::ranges::any_of(model.lattice.bonds, [&](const Bond& bond) {
    const Matrix matrix = bond_matrix(bond);
    const auto name = static_cast<int>(coupling);
    return matrix[0][0].contains(name) || matrix[1][1].contains(name) || matrix[2][2].contains(name);
  });
}

Rows values_of(const Fit& fit, const Minimum& minimum, std::string_view plus_minus) {
  const auto scaled = [&](const FittedValue& fitted, double factor) {
    return with_error(factor * fitted.value, std::abs(factor) * fitted.error, plus_minus);
  };
  Rows rows{{"", "K", "meV", "1/cm", "-2J form, K", "-2J form, 1/cm"}};
  for (std::size_t i = 0; i < fit.problem->parameters.size(); ++i) {
    const Unknown& unknown = fit.problem->parameters[i];
    if (unknown.role != Role::coupling && unknown.role != Role::mean_field) continue;
    const FittedValue& coupling = minimum.values[i];
    rows.push_back({unknown.name, scaled(coupling, 1), scaled(coupling, constants::mev_per_kelvin),
                    scaled(coupling, constants::wavenumbers_per_kelvin), scaled(coupling, -0.5),
                    scaled(coupling, -0.5 * constants::wavenumbers_per_kelvin)});
    if (unknown.role == Role::coupling && !is_exchange(fit.model(), i)) rows.back().resize(4);
  }
  if (fit.model().lattice.bonds.empty() && !fit.settings.mean_field) rows.front().resize(4);
  rows.push_back({"T_CW", scaled(minimum.values.back(), 1)});
  return rows;
}

/// Among the parameters of the model, g, and the backgrounds of a single curve.
Rows correlations_of(const Fit& fit, const Minimum& minimum) {
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  std::vector<std::size_t> shown;
  for (std::size_t i = 0; i < fit.free.size(); ++i) {
    if (fit.curves.size() == 1 || unknowns[fit.free[i]].is_of_magnet()) shown.push_back(i);
  }
  if (shown.size() < 2) return {};
  Rows rows{{"correlation"}};
  for (std::size_t i = 1; i < shown.size(); ++i) {
    rows[0].push_back(unknowns[fit.free[shown[i - 1]]].name);
    Row& row = rows.emplace_back(Row{unknowns[fit.free[shown[i]]].name});
    for (std::size_t j = 0; j < i; ++j)
      row.push_back(fmt::format("{:+.3f}", minimum.correlations[fit.free[shown[i]]][fit.free[shown[j]]]));
  }
  return rows;
}

/// Coefficients of high powers of T are too small for decimals.
std::string with_unit(const FittedValue& fitted, const Unknown& unknown, std::string_view plus_minus) {
  const double size = std::max(std::abs(fitted.value), fitted.error);
  const int power = size > 0 && size < 1e-6 ? static_cast<int>(std::floor(std::log10(size))) : 0;
  const double factor = std::pow(10.0, -power);
  const std::string number = with_error(factor * fitted.value, factor * fitted.error, plus_minus);
  return (power == 0 ? number : fmt::format("({})e{}", number, power)) + (unknown.unit.empty() ? "" : " ") +
         unknown.unit;
}

/// The unknowns that are no energies, as many to a line as fit.
std::vector<std::string> other_values(const Fit& fit, const Minimum& minimum, std::string_view plus_minus) {
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  std::vector<std::string> lines;
  for (std::size_t i = 0; i + 1 < unknowns.size(); ++i) {
    const Role role = unknowns[i].role;
    const FittedValue& fitted = minimum.values[i];
    const bool held = std::ranges::count(minimum.free, i) == 0 && fitted.error == 0;
    const bool unused =
        fitted.value == 0 || (role == Role::debye_temperature && !fit.settings.ranges.contains("theta_D"));
    if (role == Role::coupling || role == Role::mean_field || (held && unused)) continue;
    const std::string text =
        fmt::format("{} = {}{}", unknowns[i].name, with_unit(fitted, unknowns[i], plus_minus), held ? " (fixed)" : "");
    if (lines.empty() || lines.back().size() + text.size() > 112) {
      lines.push_back(text);
    } else {
      lines.back() += ", " + text;
    }
  }
  return lines;
}

/// What the errors would be without the backgrounds that are not fitted, if those make up much of them.
std::optional<std::string> narrower_errors(const Fit& fit, const Minimum& minimum, std::string_view plus_minus) {
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  Row couplings;
  bool worth_saying = false;
  for (const std::size_t i : fit.free) {
    if (unknowns[i].role != Role::coupling) continue;
    const FittedValue& fitted = minimum.values[i];
    const double rest = std::sqrt(std::max(std::pow(fitted.error, 2) - std::pow(fitted.background_error, 2), 0.0));
    worth_saying = worth_saying || 1.5 * rest < fitted.error;
    couplings.push_back(fmt::format("{} = {} K", unknowns[i].name, with_error(fitted.value, rest, plus_minus)));
  }
  Row absent;
  for (const auto& [role, name] : {std::pair{Role::tail, "tail"}, std::pair{Role::constant, "chi0"}}) {
    const auto is_fitted = [&, wanted = role](std::size_t i) { return unknowns[i].role == wanted; };
    if (!fit.settings.ranges.contains(name) && std::ranges::none_of(fit.free, is_fitted)) {
      absent.push_back(fmt::format("{}=0", name));
    }
  }
  if (!worth_saying || absent.empty()) return std::nullopt;
  return fmt::format("If you can rule out more background, --fix {} gives {}", fmt::join(absent, ","),
                     fmt::join(couplings, ", "));
}

/// "The data need J1; they do not exclude J2 = 0"
std::string needed_couplings(const Fit& fit) {
  Row needed;
  Row others;
  for (const std::size_t i : fit.free) {
    if (i >= fit.problem->parameters.size() || !fit.problem->parameters[i].is_energy()) continue;
    const std::string& name = fit.problem->parameters[i].name;
    fit.needs(i) ? needed.push_back(name) : others.push_back(name + " = 0");
  }
  const std::string rest = others.empty() ? "" : fmt::format("do not exclude {}", fmt::join(others, " or "));
  if (needed.empty()) return rest.empty() ? "" : "The data " + rest;
  return fmt::format("The data need {}{}", fmt::join(needed, ", "), rest.empty() ? "" : "; they " + rest);
}

std::vector<std::string> remarks_on(const Fit& fit, const Minimum& minimum, std::string_view plus_minus) {
  std::vector<std::string> remarks = other_values(fit, minimum, plus_minus);
  for (std::size_t i = 0; i < fit.curves.size(); ++i) {
    const std::optional<Estimate>& along = minimum.directed_curie_weiss[i];
    if (!along) continue;
    remarks.push_back(fmt::format("Along the field of {}, T_CW = {} K", fit.problem->curves[i].name(),
                                  with_error(along->value, along->spread, plus_minus)));
  }
  if (const std::string needed = needed_couplings(fit); &minimum == fit.minima.data() && !needed.empty())
    remarks.push_back(needed);
  if (const std::optional<std::string> narrower = narrower_errors(fit, minimum, plus_minus))
    remarks.push_back(*narrower);
  if (const std::optional<Ordering>& ordering = minimum.ordering) {
    const std::string moments = moments_text(fit.model().lattice, ordering->moments);
    remarks.push_back(fmt::format(
        "Orders at {} K, with {}{}", with_error(ordering->temperature.value, ordering->temperature.spread, plus_minus),
        wave_vector_text(fit.model().lattice, ordering->k), moments.empty() ? "" : ", and " + moments));
  } else if (minimum.ordering_known && !cannot_order(fit.model(), fit.couplings_of(minimum))) {
    remarks.emplace_back("No ordering temperature is found");
  }
  for (std::size_t i = 0; i < fit.curves.size() && fit.curves.size() > 1; ++i) {
    if (fit.curves[i].points == 0) continue;
    remarks.push_back(
        fmt::format("rms residual {:.2g} % for {}", 100 * minimum.quality[i].rms, fit.problem->curves[i].name()));
  }
  if (!minimum.images.empty()) {
    remarks.push_back(
        fmt::format("By symmetry, {} gives the same curve{}",
                    coupling_list(fit.model(), leading(minimum.images[0], fit.problem->scale.couplings()), " K"),
                    minimum.images.size() == 1 ? "" : ", as do other exchanges"));
  }
  return remarks;
}

std::string heading_of(const Fit& fit, std::size_t index) {
  const Minimum& minimum = fit.minima[index];
  std::string text = fmt::format("Minimum {}", index + 1);
  if (fit.curves.size() == 1) text += fmt::format(": rms residual {:.2g} %", 100 * minimum.quality[0].rms);
  if (index == 0) return text;
  return text + fmt::format(", chi-squared higher by {:.3g}{}", minimum.excess,
                            minimum.excess < thresholds::significant ? " (as good as the first)" : "");
}

Rows valleys_of(const Fit& fit) {
  if (!fit.landscape || fit.landscape->approximants.empty()) return {};
  const Landscape& landscape = *fit.landscape;
  Rows rows{{"approximant", landscape.axes[0].parameter.name, landscape.axes[1].parameter.name, "g", "sum of squares",
             "couplings"}};
  for (const std::size_t valley : landscape.valleys) {
    const LandscapePoint& point = landscape.points[valley];
    rows.push_back({name_of(landscape.approximants[point.best.value_or(0)]),
                    fmt::format("{:g}", landscape.coordinate(valley, 0)),
                    fmt::format("{:g}", landscape.coordinate(valley, 1)), fmt::format("{:.3f}", point.best_g),
                    fmt::format("{:.3g}", point.best_misfit()),
                    coupling_list(fit.model(), leading(point.parameters, fit.problem->scale.couplings()))});
  }
  return rows;
}

std::string describe_choice(const SeriesChoice& choice) {
  const std::string chosen = "lcse chose " + describe(choice.orders);
  if (choice.settled) return chosen + ". The result has settled, so more time would not help.";
  if (!choice.seconds_for_next) return chosen + ". Nothing is left to raise, so more time would not help.";
  return fmt::format(
      "{}. The result has not settled, so more time may help: the next order takes about {}; raise 'time_budget' in "
      "the job.",
      chosen, format_duration(*choice.seconds_for_next));
}

std::vector<std::string> cautions_of(const Fit& fit, const FitContext& context, std::string_view plus_minus) {
  std::vector<std::string> lines;
  if (fit.minima.size() > 1 && fit.minima[1].excess < thresholds::significant) {
    lines.push_back("A second minimum fits as well: " + main_values(fit, fit.minima[1], plus_minus));
  }
  if (context.choice) lines.push_back(describe_choice(*context.choice));
  return lines;
}

std::string minimum_text(const MinimumSummary& minimum) {
  std::string text = minimum.heading + '\n' + aligned_table(minimum.values, "  ");
  for (const std::string& remark : minimum.remarks) text += "  " + without_controls(remark) + '\n';
  return text;
}

}  // namespace

FitSummary summarise(const Fit& fit, const FitContext& context, std::string_view plus_minus) {
  FitSummary summary{facts_of(fit, context.sources),
                     cautions_of(fit, context, plus_minus),
                     {},
                     valleys_of(fit),
                     next_measurements(fit)};
  for (std::size_t i = 0; i < fit.minima.size(); ++i) {
    const Minimum& minimum = fit.minima[i];
    summary.minima.push_back({heading_of(fit, i), values_of(fit, minimum, plus_minus), correlations_of(fit, minimum),
                              remarks_on(fit, minimum, plus_minus)});
  }
  return summary;
}

FittedValue typical_g(const Fit& fit, const Minimum& minimum) {
  const Model& model = fit.model();
  if (!model.has_g()) return fit.value_of(minimum, Role::g);
  FittedValue sum;
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    for (const auto& row : model.g_of(site)) {
      for (const LinearForm& entry : row) {
        FittedValue own;
        for (const auto& [name, factor] : entry) {
          const FittedValue named =
              name == no_name ? FittedValue{1} : minimum.values[model.lattice.couplings.size() + name];
          own = {own.value + factor.value() * named.value, std::hypot(own.error, factor.value() * named.error),
                 std::hypot(own.series_error, factor.value() * named.series_error),
                 std::hypot(own.background_error, factor.value() * named.background_error)};
        }
        sum = {std::hypot(sum.value, own.value), std::hypot(sum.error, own.error),
               std::hypot(sum.series_error, own.series_error), std::hypot(sum.background_error, own.background_error)};
      }
    }
  }
  const double count = std::sqrt(3.0 * static_cast<double>(model.lattice.sites.size()));
  return {sum.value / count, sum.error / count, sum.series_error / count, sum.background_error / count};
}

std::string main_values(const Fit& fit, const Minimum& minimum, std::string_view plus_minus) {
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  Row values;
  for (const std::size_t i : fit.free) {
    if (unknowns[i].is_of_magnet())
      values.push_back(unknowns[i].name + " = " + with_unit(minimum.values[i], unknowns[i], plus_minus));
  }
  return without_controls(fmt::to_string(fmt::join(values, ", ")));
}

std::string fit_text(const Fit& fit, const FitContext& context) {
  const FitSummary summary = summarise(fit, context, "+-");
  std::string text = minimum_text(summary.minima.front());
  for (const std::string& caution : summary.cautions) text += caution + '\n';
  for (const MinimumSummary& minimum : summary.minima) {
    const std::string details =
        (&minimum == summary.minima.data() ? "" : minimum_text(minimum)) + aligned_table(minimum.correlations, "  ");
    if (!details.empty()) text += '\n' + details;
  }
  if (!summary.next_measurements.empty()) {
    text += fmt::format("\n{}\n  {}\n", next_measurements_heading, fmt::join(summary.next_measurements, "\n  "));
  }
  if (!summary.valleys.empty()) text += fmt::format("\n{}\n{}", valleys_heading, aligned_table(summary.valleys, "  "));
  text += '\n';
  for (const Row& fact : summary.facts) text += fmt::format("{:13}{}\n", fact[0], without_controls(fact[1]));
  return fmt::format("{}\n{}\n", text, error_note);
}

std::string landscape_csv(const Landscape& landscape, const Problem& problem) {
  Row names{landscape.axes[0].parameter.name, landscape.axes[1].parameter.name};
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < problem.parameters.size(); ++i) {
    const Unknown& parameter = problem.parameters[i];
    if (!parameter.is_of_model() || std::ranges::count(names, parameter.name) != 0) continue;
    others.push_back(i);
    names.push_back(parameter.name);
  }
  names.insert(names.end(), {"median", "median_g"});
  if (!landscape.approximants.empty()) names.insert(names.end(), {"best", "best_g", "best_L", "best_M"});
  for (const auto [numerator, denominator] : landscape.approximants) {
    names.push_back(fmt::format("pade_{}_{}", numerator, denominator));
  }
  std::string text = csv_header(names);
  for (std::size_t i = 0; i < landscape.points.size(); ++i) {
    const LandscapePoint& point = landscape.points[i];
    Vector cells{landscape.coordinate(i, 0), landscape.coordinate(i, 1)};
    for (const std::size_t coupling : others) cells.push_back(point.parameters[coupling]);
    cells.insert(cells.end(), {point.median_misfit, point.median_misfit < infinity ? point.median_g : infinity});
    if (point.best) {
      const Degrees best = landscape.approximants[*point.best];
      cells.insert(cells.end(), {point.best_misfit(), point.best_g, 1.0 * best.numerator, 1.0 * best.denominator});
      cells.insert(cells.end(), point.misfits.begin(), point.misfits.end());
    }
    cells.resize(names.size(), infinity);
    text += csv_numbers(cells) + '\n';
  }
  return text;
}

}  // namespace lcse
