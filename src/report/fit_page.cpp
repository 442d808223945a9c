// Lays out the summary and the plots of a fit.
#include "report/fit_page.hpp"

#include <fmt/format.h>

#include "report/eval_plot.hpp"
#include "report/fit_labels.hpp"
#include "report/fit_plots.hpp"
#include "report/label.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

constexpr std::string_view style = R"(
body { margin: 0 auto; padding: 28px 24px 56px; max-width: 1320px; background: #fff; color: #22262b;
       font: 15px/1.5 Helvetica, Arial, sans-serif; }
h1 { font-size: 26px; margin: 0 0 4px; overflow-wrap: anywhere; }
h2 { font-size: 19px; margin: 36px 0 12px; padding-bottom: 6px; border-bottom: 1px solid #d9dce1; }
h3 { font-size: 15px; margin: 0 0 8px; }
p + h3 { margin-top: 20px; }
p { margin: 6px 0; }
.lead { font-size: 20px; }
.lead span { display: inline-block; margin-right: 1.4em; }
.note, figcaption { color: #5b636e; font-size: 14px; }
.warning { margin: 10px 0; padding: 8px 14px; border-left: 4px solid #e69f00; background: #fdf5e3; }
.plots { display: grid; gap: 20px 28px; margin-top: 20px;
         grid-template-columns: repeat(auto-fill, minmax(min(100%, 500px), 1fr)); }
figure { margin: 0; break-inside: avoid; }
figure > svg { width: 100%; height: auto; }
figcaption { padding: 0 3% 0 12%; }
.minimum { margin: 14px 0; padding: 14px 18px; border: 1px solid #d9dce1; border-left-width: 4px; border-radius: 4px;
           break-inside: avoid; }
.tables { display: flex; flex-wrap: wrap; gap: 12px 56px; align-items: start; overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 0 3px 26px; text-align: right; white-space: nowrap; }
tr > :first-child { padding-left: 0; text-align: left; font-weight: 600; }
th { border-bottom: 1px solid #d9dce1; color: #5b636e; font-weight: 400; }
.facts td { text-align: left; vertical-align: top; white-space: normal; }
)";

std::string element(std::string_view tag, std::string_view text, std::string_view attributes = "") {
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag, attributes, escape_markup(text));
}

std::string table(const Rows& rows, bool headed = true) {
  if (rows.empty()) return "";
  std::string html = headed ? "<table>\n" : "<table class=\"facts\">\n";
  for (const Row& row : rows) {
    html += "<tr>";
    for (const std::string& cell : row) html += element(headed && &row == &rows.front() ? "th" : "td", cell);
    html += "</tr>\n";
  }
  return html + "</table>\n";
}

std::string html_label(std::string_view label) {
  std::string html;
  for (const LabelRun& run : runs_of(label)) {
    const std::string text = fmt::format(fmt::runtime(run.italic ? "<i>{}</i>" : "{}"), escape_markup(run.text));
    html += run.level == 0 ? text : fmt::format("<{0}>{1}</{0}>", run.level < 0 ? "sub" : "sup", text);
  }
  return html;
}

std::string figure(const Plot& plot, std::string_view caption) {
  return "<figure>\n" + render_svg(plot) + element("figcaption", caption) + "</figure>\n";
}

Rows record_of(const Provenance& provenance) {
  Rows rows{{"Program", fmt::format("lcse {}", program_version())}, {"Command", without_controls(provenance.command)}};
  for (const auto& [name, checksum] : provenance.checksums)
    rows.push_back({rows.size() == 2 ? "XXH128" : "", fmt::format("{} {}", checksum, name)});
  return rows;
}

std::string headline(const Fit& fit, const FitContext& context, const FitSummary& summary) {
  const Minimum& best = fit.minima.front();
  const std::vector<Unknown> unknowns = fit.problem->unknowns();
  std::string html = "<p class=\"lead\">";
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    if (!unknowns[i].is_of_magnet()) continue;
    html += fmt::format("<span>{} = {} {}</span>\n", html_label(symbol_label(unknowns[i].name)),
                        with_error(best.values[i].value, best.values[i].error, "±"), unknowns[i].unit);
  }
  html += "</p>\n";
  for (const std::string& caution : summary.cautions) html += element("p", caution);
  html += element("p", hamiltonian_of(fit.model()), R"( class="note")");
  for (const std::string& warning : context.warnings)
    html += element("p", "Warning: " + warning, R"( class="warning")");
  return html;
}

std::string fit_figures(const Fit& fit) {
  std::string html;
  for (const CaptionedPlot& panel : curve_panels(fit)) html += figure(panel.plot, panel.caption);
  if (!fit.landscape) return html;
  std::string caption = "All other free parameters are refitted at each point. Numbers mark the minima.";
  if (!fit.settings.constraints.bounds().empty()) caption += " Grey lies outside the bounds.";
  html += figure(landscape_plot(fit, *fit.landscape, Surface::median), caption);
  if (fit.landscape->approximants.empty()) return html;
  return html + figure(landscape_plot(fit, *fit.landscape, Surface::best_approximant),
                       "Grey marks points where no approximant passes the filter.");
}

std::string scattering_figures(const std::vector<Evaluation>& scattering) {
  if (scattering.empty()) return "";
  std::string html = "<h2>Structure factor</h2>\n<div class=\"plots\">\n";
  for (std::size_t i = 0; i < scattering.size(); ++i) {
    const EvalPoint& peak = scattering[i].peaks.front();
    Plot plot = plot_of(scattering[i]);
    plot.title = fmt::format("$S$($k$) for minimum {} at {:.3g} K", i + 1, peak.temperature);
    if (peak.k.size() > 2) plot.title += ", in the plane of its peak";
    html += figure(
        plot, fmt::format("From order {}. The peak, {}, is at {} in reciprocal lattice units.", scattering[i].order,
                          with_error(peak.estimate.value, peak.estimate.spread, "±"), bracketed(peak.reduced_k, 3)));
  }
  return html + "</div>\n";
}

std::string minima_section(const FitSummary& summary) {
  std::string html = "<h2>Minima</h2>\n";
  for (std::size_t i = 0; i < summary.minima.size(); ++i) {
    const MinimumSummary& minimum = summary.minima[i];
    html += fmt::format("<section class=\"minimum\" style=\"border-left-color: {}\">\n", series_colour(i));
    html += element("h3", minimum.heading);
    html += "<div class=\"tables\">\n" + table(minimum.values) + table(minimum.correlations) + "</div>\n";
    for (const std::string& remark : minimum.remarks) html += element("p", remark);
    html += "</section>\n";
  }
  html += element("p", error_note, R"( class="note")");
  if (!summary.next_measurements.empty()) html += element("h3", next_measurements_heading);
  for (const std::string& line : summary.next_measurements) html += element("p", line);
  if (summary.valleys.empty()) return html;
  return html + element("h2", valleys_heading) + table(summary.valleys);
}

}  // namespace

std::string fit_page(const Fit& fit, const FitContext& context, const std::vector<Evaluation>& scattering) {
  const FitSummary summary = summarise(fit, context, "±");
  const std::string title = fit_title(fit);
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n{}<style>{}</style>\n</head>\n<body>\n"
      "{}{}<div class=\"plots\">\n{}</div>\n{}{}<h2>Data and method</h2>\n{}<h2>Record</h2>\n{}</body>\n</html>\n",
      element("title", title), style, element("h1", title), headline(fit, context, summary), fit_figures(fit),
      minima_section(summary), scattering_figures(scattering), table(summary.facts, false),
      table(record_of(context.provenance), false));
}

}  // namespace lcse
