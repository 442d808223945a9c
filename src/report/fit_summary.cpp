// The wording of a fit's results, and their layout as text and CSV.
#include "report/fit_summary.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "analysis/constants.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

std::string range_fact(const Fit& fit) {
  std::string text = fmt::format("{} of {} points, from {:.4g} to {:.4g} K", fit.points, fit.data.size(),
                                 fit.temperatures.lowest, fit.temperatures.highest);
  if (fit.settings.t_min || fit.temperatures.lowest == fit.data.front().temperature) return text;
  return text + fmt::format("; below that the approximants differ by more than {:.2g} %", 100 * fit.tolerance);
}

Rows facts_of(const Fit& fit, const DataSource& source) {
  constexpr std::array weights{"relative: residuals count in proportion to 1/chi",
                               "equal: all residuals in chi count alike",
                               "errors: residuals count in units of the error bars"};
  Rows facts{{"Data", source.name}};
  for (const std::string& note : source.notes) facts.push_back({"", note});
  facts.push_back({"Model", hamiltonian_of(fit.model)});
  facts.push_back({"Series", fmt::format("S = {}, order {}, median of {} Pade approximants", fit.model.spin.name(),
                                         fit.order, fit.minima.front().resummation.approximants().size())});
  facts.push_back({"Fitted", range_fact(fit)});
  facts.push_back({"Weights", weights[static_cast<int>(fit.settings.weighting)]});
  if (const std::optional<CurieWeiss>& line = fit.curie_weiss) {
    facts.push_back({"Curie-Weiss", fmt::format("chi = C / (T + T_CW) above {:.4g} K gives T_CW = {:.4g} K, g = {:.3f}",
                                                line->fitted_above, line->temperature,
                                                g_from_curie_constant(line->curie_constant, fit.model.spin))});
  } else {
    facts.push_back({"Curie-Weiss", "no estimate: 1/chi does not rise at the highest temperatures"});
  }
  return facts;
}

Rows values_of(const Fit& fit, const Minimum& minimum, std::string_view plus_minus) {
  const auto scaled = [&](const FittedValue& fitted, double factor) {
    return with_error(factor * fitted.value, std::abs(factor) * fitted.error, plus_minus);
  };
  Rows rows{{"", "K", "meV", "1/cm", "-2J form, K", "-2J form, 1/cm"}};
  for (std::size_t i = 0; i < minimum.couplings.size(); ++i) {
    const FittedValue& coupling = minimum.couplings[i];
    rows.push_back({fit.model.lattice.couplings[i], scaled(coupling, 1), scaled(coupling, constants::mev_per_kelvin),
                    scaled(coupling, constants::wavenumbers_per_kelvin), scaled(coupling, -0.5),
                    scaled(coupling, -0.5 * constants::wavenumbers_per_kelvin)});
  }
  rows.push_back({"T_CW", scaled(minimum.curie_weiss, 1)});
  return rows;
}

Rows correlations_of(const Fit& fit, const Minimum& minimum) {
  const Row& names = fit.free_parameters;
  if (names.size() < 2) return {};
  Rows rows{{"correlation"}};
  rows[0].insert(rows[0].end(), names.begin(), names.end() - 1);
  for (std::size_t i = 1; i < names.size(); ++i) {
    Row& row = rows.emplace_back(Row{names[i]});
    for (std::size_t j = 0; j < i; ++j) row.push_back(fmt::format("{:+.3f}", minimum.correlations[i][j]));
  }
  return rows;
}

std::vector<std::string> remarks_on(const Fit& fit, const Minimum& minimum, std::string_view plus_minus) {
  Row amplitudes;
  const std::array fitted{minimum.g, minimum.constant, minimum.tail};
  constexpr std::array units{"", " emu/mol", " emu K/mol"};
  for (std::size_t i = 0; i < amplitude_count; ++i) {
    const bool fixed = fit.settings.ranges[i].is_point();
    if (fixed && fitted[i].value == 0) continue;
    amplitudes.push_back(fmt::format("{} = {}{}{}", amplitude_names[i],
                                     with_error(fitted[i].value, fitted[i].error, plus_minus), units[i],
                                     fixed ? " (fixed)" : ""));
  }
  std::vector<std::string> remarks{fmt::format("{}", fmt::join(amplitudes, ", "))};
  if (!minimum.images.empty()) {
    const std::size_t more = minimum.images.size() - 1;
    remarks.push_back(fmt::format("By symmetry, {} gives the same curve{}",
                                  coupling_list(fit.model, minimum.images[0], " K"),
                                  more == 0 ? "" : ", as do other exchanges"));
  }
  return remarks;
}

std::string heading_of(const Fit& fit, std::size_t index) {
  const Minimum& minimum = fit.minima[index];
  std::string text = fmt::format("Minimum {}: rms residual {:.2g} %", index + 1, 100 * minimum.rms);
  if (index == 0) return text;
  return text + fmt::format(", chi-squared higher by {:.3g}{}", minimum.excess,
                            minimum.excess < insignificant_excess ? " (as good as the first)" : "");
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
                    fmt::format("{:.3g}", point.best_misfit()), coupling_list(fit.model, point.couplings)});
  }
  return rows;
}

std::string csv_number(double value) { return std::isfinite(value) ? fmt::format("{:.8g}", value) : ""; }

}  // namespace

FitSummary summarise(const Fit& fit, const DataSource& source, std::string_view plus_minus) {
  FitSummary summary{facts_of(fit, source), {}, valleys_of(fit)};
  for (std::size_t i = 0; i < fit.minima.size(); ++i) {
    const Minimum& minimum = fit.minima[i];
    summary.minima.push_back({heading_of(fit, i), values_of(fit, minimum, plus_minus), correlations_of(fit, minimum),
                              remarks_on(fit, minimum, plus_minus)});
  }
  return summary;
}

std::string fit_title(const DataSource& source) {
  return "Fit of " + std::filesystem::path(source.name).filename().string();
}

std::string fit_text(const Fit& fit, const DataSource& source) {
  const FitSummary summary = summarise(fit, source, "+-");
  std::string text;
  for (const Row& fact : summary.facts) text += fmt::format("{:13}{}\n", fact[0], without_controls(fact[1]));
  for (const MinimumSummary& minimum : summary.minima) {
    text += '\n' + minimum.heading + '\n' + aligned_table(minimum.values, "  ");
    for (const std::string& remark : minimum.remarks) text += "  " + without_controls(remark) + '\n';
    text += aligned_table(minimum.correlations, "  ");
  }
  if (!summary.valleys.empty()) text += fmt::format("\n{}\n{}", valleys_heading, aligned_table(summary.valleys, "  "));
  return fmt::format("{}\n{}\n", text, error_note);
}

std::string landscape_csv(const Landscape& landscape, const Model& model) {
  Row names{landscape.axes[0].parameter.name, landscape.axes[1].parameter.name};
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < model.lattice.couplings.size(); ++i) {
    if (std::ranges::count(names, model.lattice.couplings[i]) != 0) continue;
    others.push_back(i);
    names.push_back(model.lattice.couplings[i]);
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
    for (const std::size_t coupling : others) cells.push_back(point.couplings[coupling]);
    cells.insert(cells.end(), {point.median_misfit, point.median_misfit < infinity ? point.median_g : infinity});
    if (point.best) {
      const Degrees best = landscape.approximants[*point.best];
      cells.insert(cells.end(), {point.best_misfit(), point.best_g, 1.0 * best.numerator, 1.0 * best.denominator});
      cells.insert(cells.end(), point.misfits.begin(), point.misfits.end());
    }
    cells.resize(names.size(), infinity);
    for (const double cell : cells) text += csv_number(cell) + ',';
    text.back() = '\n';
  }
  return text;
}

}  // namespace lcse
