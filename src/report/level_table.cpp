#include "report/level_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/terms.hpp"
#include "report/json.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

Rows level_rows(const Evaluation& evaluation, int digits) {
  Rows rows{{"of", "field", "energy", "degeneracy", "moment"}};
  for (const auto& [field, list] : evaluation.levels) {
    for (const EnergyLevel& level : list.multiplets) {
      rows.push_back({without_controls(list.of), fmt::format("{:.{}g}", field, digits),
                      fmt::format("{:.{}g}", level.energy, digits), std::to_string(level.degeneracy),
                      fmt::format("{:.{}g}", level.moment, digits)});
    }
  }
  return rows;
}

std::string units_of_levels(const Evaluation& evaluation) {
  const EvalRequest& request = evaluation.request;
  const Vector direction =
      request.axes.empty() ? Vector{0, 0, 1} : Vector(request.axes[0].begin(), request.axes[0].end());
  const bool knows_g = request.g || evaluation.model.has_g();
  return fmt::format("energies above the lowest, in {}; moments along {}, in {}",
                     request.in_tesla ? "K, with the field in tesla" : "the unit of the couplings",
                     bracketed(direction), knows_g ? "Bohr magnetons" : "units of g mu_B");
}

}  // namespace

std::string levels_text(const Evaluation& evaluation) {
  return fmt::format(
      "levels: {}\n{}\nS = {}, {}\n\n{}\n{}The moment of a degenerate level is the root mean square of its states.\n",
      units_of_levels(evaluation), without_controls(hamiltonian_of(evaluation.model)), spin_list(evaluation.model),
      without_controls(coupling_list(evaluation.model, evaluation.request.couplings)),
      aligned_table(level_rows(evaluation, 7), ""), evaluation.notes.empty() ? "" : evaluation.notes.front() + '\n');
}

std::string levels_csv(const Evaluation& evaluation) {
  std::string text;
  for (const Row& row : level_rows(evaluation, 12)) text += csv_header(row);
  return text;
}

std::string levels_json(const Evaluation& evaluation) {
  Json json{{"quantity", "levels"},
            {"hamiltonian", hamiltonian_of(evaluation.model)},
            {"units", units_of_levels(evaluation)},
            {"spin", spin_list(evaluation.model)},
            {"couplings", by_coupling(evaluation.model, evaluation.request.couplings)}};
  for (const auto& [field, list] : evaluation.levels) {
    for (const EnergyLevel& level : list.multiplets) {
      json["levels"].push_back(Json{{"of", list.of},
                                    {"field", field},
                                    {"energy", level.energy},
                                    {"degeneracy", level.degeneracy},
                                    {"moment", level.moment}});
    }
  }
  if (!evaluation.notes.empty()) json["notes"] = evaluation.notes;
  return dumped(json);
}

}  // namespace lcse
