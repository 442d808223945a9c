// The same columns serve the text and the CSV; the text adds the model, the peaks and the poles.
#include "report/eval_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "evaluation/scattering_evaluation.hpp"
#include "evaluation/tensor_evaluation.hpp"
#include "model/terms.hpp"
#include "report/ordering_report.hpp"
#include "report/wording.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

int cluster_sites_of(const Evaluation& evaluation) {
  return std::ranges::max(evaluation.points, {}, &EvalPoint::cluster_sites).cluster_sites;
}

/// "order 10", "clusters of up to 8 sites", or both.
std::string source_of(const Evaluation& evaluation) {
  if (evaluation.is_exact) return "the levels of the whole lattice";
  Row sources;
  if (!std::ranges::all_of(evaluation.points, &EvalPoint::cluster_sites))
    sources.push_back(fmt::format("order {}", evaluation.order));
  if (const int sites = cluster_sites_of(evaluation))
    sources.push_back(fmt::format("clusters of up to {} sites", sites));
  return fmt::to_string(fmt::join(sources, " and "));
}

Row column_names(const EvalPoint& point, bool csv) {
  Row names{"temperature"};
  if (point.field) names.emplace_back("field");
  for (std::size_t i = 1; i <= point.k.size(); ++i) names.push_back(fmt::format("h{}", i));
  for (std::size_t i = 1; i <= point.k.size(); ++i) names.push_back(fmt::format("k{}", i));
  if (point.q) names.emplace_back("Q");
  if (point.frequency) names.emplace_back("omega");
  names.insert(names.end(), {"value", "spread", "trusted"});
  if (point.bare_series) names.emplace_back("bare_series");
  for (const std::string_view component : std::span(tensor_components).first(point.tensor.size())) {
    names.insert(names.end(), {std::string(component), csv ? fmt::format("spread_{}", component) : "spread"});
  }
  for (const SingleValue& single : point.approximants) {
    const auto [numerator, denominator] = single.degrees;
    names.push_back(csv ? fmt::format("pade_{}_{}", numerator, denominator) : name_of(single.degrees));
  }
  return names;
}

Row cells_of(const EvalPoint& point, bool csv) {
  const auto number = [&](double value, int digits) { return fmt::format("{:.{}g}", value + 0.0, csv ? 12 : digits); };
  Row cells{number(point.temperature, 6)};
  if (point.field) cells.push_back(number(*point.field, 6));
  for (const Vector* k : {&point.reduced_k, &point.k}) {
    for (const double component : *k) cells.push_back(number(std::abs(component) < 1e-9 ? 0 : component, 4));
  }
  for (const std::optional<double>& coordinate : {point.q, point.frequency}) {
    if (coordinate) cells.push_back(number(std::abs(*coordinate) < 1e-12 ? 0 : *coordinate, 6));
  }
  cells.insert(cells.end(), {number(point.estimate.value, 7), number(point.estimate.spread, 2)});
  cells.emplace_back(point.trusted() ? (csv ? "1" : "yes") : (csv ? "0" : "NO"));
  if (point.bare_series) cells.push_back(number(*point.bare_series, 7));
  for (const auto& [value, spread] : point.tensor) cells.insert(cells.end(), {number(value, 7), number(spread, 2)});
  for (const SingleValue& single : point.approximants) {
    cells.push_back(number(single.value, 7) + (csv ? "" : single.sound() ? " " : "*"));
  }
  return cells;
}

std::string poles_text(const EvalPoint& point) {
  std::string text = fmt::format("\n* left out: defective, or past a real pole.\nPoles in beta{}:\n",
                                 point.field       ? " for the first point"
                                 : point.q         ? fmt::format(" at Q = {:g}", *point.q)
                                 : point.k.empty() ? ""
                                                   : " at h = " + bracketed(point.reduced_k));
  for (const SingleValue& single : point.approximants) {
    Row poles;
    for (const std::complex<double>& pole : single.poles) {
      poles.push_back(pole.imag() == 0 ? fmt::format("{:.4g}", pole.real())
                                       : fmt::format("{:.4g} +- {:.4g}i", pole.real(), pole.imag()));
    }
    if (poles.empty()) poles.emplace_back("none");
    text += fmt::format("  {:8}{}{}\n", name_of(single.degrees), fmt::join(poles, ", "),
                        single.defective ? " (defective)" : "");
  }
  return text;
}

std::string preamble(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  std::string text =
      fmt::format("{} from {}, {}\n{}\nS = {}, {}\n", name_of(request.quantity), source_of(evaluation),
                  units_of(evaluation), without_controls(hamiltonian_of(evaluation.model)), spin_list(evaluation.model),
                  without_controls(coupling_list(evaluation.model, request.couplings)));
  if (const std::string direction = direction_of(evaluation); !direction.empty())
    text += "direction: " + direction + '\n';
  if (!evaluation.points.front().k.empty())
    text += "h is in reciprocal lattice units, and k is Cartesian, in radians per unit of length\n";
  return text;
}

std::string notes_text(const Evaluation& evaluation) {
  const std::string text = evaluation_notes(evaluation);
  return text.empty() ? text : '\n' + text;
}

std::string footer(const Evaluation& evaluation) {
  const EvalPoint& first = evaluation.points.front();
  std::string text;
  const double limit = std::ranges::max(evaluation.points, {}, &EvalPoint::trusted_above).trusted_above;
  if (first.k.empty() && limit > 0) {
    text += fmt::format("\nThe {} within {:g} % above T = {:.3g}{}.\n",
                        evaluation.request.ground_state || cluster_sites_of(evaluation) > 0 ? "values are trusted"
                                                                                            : "approximants agree",
                        100 * evaluation.request.tolerance, limit,
                        evaluation.request.fields.size() > 1 ? " in all these fields" : "");
  }
  text += notes_text(evaluation);
  if (!evaluation.peaks.empty()) text += '\n';
  for (const EvalPoint& peak : evaluation.peaks) {
    text += fmt::format("Peak at T = {:g}: h = {}, k = {}, {} = {}{}\n", peak.temperature, bracketed(peak.reduced_k, 3),
                        bracketed(peak.k, 3), evaluation.request.quantity == Quantity::structure_factor ? "S" : "value",
                        with_error(peak.estimate.value, peak.estimate.spread, "+-"),
                        peak.trusted() ? "" : " (not trusted)");
  }
  return first.approximants.empty() ? text : text + poles_text(first);
}

std::string laboratory_unit(const EvalRequest& request) {
  const Quantity quantity = request.quantity;
  if (quantity == Quantity::magnetisation) return "Bohr magnetons per site (each is 5585 emu per mole)";
  if (quantity == Quantity::magnetisation_over_field) return "M / H in emu per mole of spins";
  if (quantity == Quantity::susceptibility || quantity == Quantity::static_susceptibility) {
    return request.fields.empty() ? "emu per mole of spins" : "dM/dH in emu per mole of spins";
  }
  return is_an_energy(quantity) ? "J per mole of spins" : "J/K per mole of spins";
}

}  // namespace

std::string units_of(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  const char* field = request.fields.empty() ? ""
                      : request.in_tesla     ? ", and the field in tesla"
                                             : ", and the field h in that unit too, for H - h Sz_total";
  if (request.in_laboratory_units()) {
    return fmt::format("{}{}, with T and the couplings in K{}", laboratory_unit(request),
                       request.g ? fmt::format(" for g = {:g}", *request.g) : "", field);
  }
  if (request.scattering.in_mev) return "per site and meV, with omega in meV, and T and the couplings in K";
  const char* natural = "per site, with k_B = hbar = 1, and T and omega in the unit of the couplings";
  if (request.quantity == Quantity::dynamic_structure_factor) return natural;
  if (request.quantity == Quantity::frequency_moment)
    return fmt::format("of omega^{}, {}", request.scattering.moment, natural);
  return fmt::format(
      "per site, with {} and T in the unit of the couplings{}",
      evaluation.model.has_g() && !depends_on_k(request.quantity) ? "k_B = mu_B = 1, the job's g" : "k_B = g mu_B = 1",
      field);
}

std::string direction_of(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  const Model& model = evaluation.model;
  const bool matters = !request.fields.empty() || request.quantity == Quantity::susceptibility ||
                       (request.quantity == Quantity::static_susceptibility && !model.is_isotropic());
  if (!matters || (model.is_isotropic() && !model.has_g())) return "";
  if (request.axes.empty() && !request.fields.empty()) return "(0, 0, 1)";
  if (request.axes.empty() || request.axes.size() == 3) return "powder";
  Row axes;
  for (const auto& axis : request.axes) axes.push_back(bracketed({axis.begin(), axis.end()}, 4));
  return fmt::format("{}{}", axes.size() > 1 ? "the mean of " : "", fmt::join(axes, " and "));
}

std::string evaluation_notes(const Evaluation& evaluation) {
  std::string text;
  for (const std::string& note : evaluation.notes) text += note + '\n';
  if (const std::optional<Ordering>& ordering = evaluation.ordering) {
    const std::string moments = moments_text(evaluation.model.lattice, ordering->moments);
    text += fmt::format("The order has {}{}.\nThe exponent is taken as gamma = {:g}.\n",
                        wave_vector_text(evaluation.model.lattice, ordering->k),
                        moments.empty() ? "" : ",\nwith " + moments, ordering->exponent);
  }
  for (const auto& [name, estimate] : evaluation.findings) {
    text += fmt::format("{} = {}\n", name,
                        estimate.spread > 0 ? with_error(estimate.value, estimate.spread, "+-")
                                            : fmt::format("{:.7g}", estimate.value));
  }
  return text;
}

std::string evaluation_text(const Evaluation& evaluation) {
  if (std::isnan(evaluation.points.front().temperature)) return preamble(evaluation) + notes_text(evaluation);
  Rows rows{column_names(evaluation.points.front(), false)};
  for (const EvalPoint& point : evaluation.points) rows.push_back(cells_of(point, false));
  return preamble(evaluation) + '\n' + aligned_table(rows, "") + footer(evaluation);
}

std::string evaluation_summary(const Evaluation& evaluation) {
  std::string text = preamble(evaluation) + footer(evaluation);
  const auto height = [](const EvalPoint& point) { return point.trusted() ? point.estimate.value : -infinity; };
  const EvalPoint& top = *std::ranges::max_element(evaluation.points, {}, height);
  if (evaluation.peaks.empty() && top.trusted()) {
    text += fmt::format("The largest trusted value is {}, at T = {:g}{}.\n",
                        with_error(top.estimate.value, top.estimate.spread, "+-"), top.temperature,
                        top.field ? fmt::format(" and the field {:g}", *top.field) : "");
  }
  return text +
         fmt::format("The {} values are in the picture; --format text or csv lists them.\n", evaluation.points.size());
}

std::string evaluation_csv(const Evaluation& evaluation) {
  std::string text = csv_header(column_names(evaluation.points.front(), true));
  for (const EvalPoint& point : evaluation.points) text += fmt::format("{}\n", fmt::join(cells_of(point, true), ","));
  return text;
}

std::string trust_warning(const Evaluation& evaluation) {
  const auto count = std::ranges::count_if(
      evaluation.points, [](const EvalPoint& point) { return point.temperature < point.trusted_above; });
  if (count == 0) return "";
  const bool is_mixed = std::ranges::any_of(evaluation.points, &EvalPoint::beyond_pade);
  return fmt::format("{} of {} points are flagged: they lie below the temperature where the {}", count,
                     evaluation.points.size(),
                     evaluation.request.ground_state                ? "entropy method is trusted"
                     : cluster_sites_of(evaluation) > 0 || is_mixed ? "error passes the tolerance"
                                                                    : "approximants stop agreeing");
}

}  // namespace lcse
