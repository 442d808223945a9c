// The CSV export: comment lines with the convention, then one table with a row for each term.
#include <fmt/format.h>

#include <algorithm>

#include "formats/export/contents.hpp"
#include "formats/export/export.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

using namespace exports;

void write_comments(std::ostream& out, const Results& results) {
  const Model& model = results.model;
  out << "# " << convention << "\n# Spin " << model.spin.name()
      << ". Each row is a term: its coefficient times the powers that the other columns give.\n";
  const auto explain = [&](const Label& label, int order) {
    out << fmt::format("# {} to order {}: {}\n", label.name, order, label.meaning);
  };
  for (const auto& [label, series] : scalar_series(results)) explain(label, series.order);
  if (results.structure_factor) explain(structure_factor_label, results.structure_factor->order);
}

/// The columns that say what a term belongs to. Only correlators need more than the first.
std::vector<std::string> leading_columns(const Results& results) {
  std::vector<std::string> columns{"series"};
  if (!results.structure_factor) return columns;
  columns.insert(columns.end(), {"from", "to"});
  for (int axis = 1; axis <= results.model.lattice.dimension(); ++axis) columns.push_back(fmt::format("cell_{}", axis));
  return columns;
}

void write_names(std::ostream& out, const Results& results) {
  std::vector<std::string> columns = leading_columns(results);
  const std::size_t leading = columns.size();
  if (results.model.spin.is_symbolic()) columns.emplace_back("S(S+1)");
  columns.insert(columns.end(), {"coefficient", "decimal"});
  std::vector<std::string> couplings = results.model.lattice.couplings;
  for (std::string& name : couplings) {
    if (std::ranges::count(columns, name) > 0) name.insert(0, "power of ");
    name = csv_cell(name);
  }
  columns.insert(columns.begin() + static_cast<std::ptrdiff_t>(leading), couplings.begin(), couplings.end());
  out << fmt::format("{}\n", fmt::join(columns, ","));
}

void write_rows(std::ostream& out, const std::string& start, const Polynomial& polynomial, const Model& model) {
  for (const Term& term : terms_of(polynomial, model)) {
    out << start;
    for (const int power : term.powers) out << ',' << power;
    if (model.spin.is_symbolic()) out << ',' << term.spin_power;
    out << fmt::format(",{},{:.15g}\n", term.coefficient.get_str(), term.coefficient.get_d());
  }
}

}  // namespace

void export_csv(const Results& results, std::ostream& out) {
  write_comments(out, results);
  write_names(out, results);
  const std::string unused(leading_columns(results).size() - 1, ',');
  for (const auto& [label, series] : scalar_series(results)) {
    write_rows(out, std::string(label.name) + unused, series.terms, results.model);
  }
  if (!results.structure_factor) return;
  const std::vector<Site>& sites = results.model.lattice.sites;
  for (const Correlator& correlator : results.structure_factor->correlators) {
    std::string start = fmt::format("{},{},{}", structure_factor_label.name, csv_cell(sites[correlator.from].name),
                                    csv_cell(sites[correlator.to].name));
    for (const int offset : correlator.cell) start += fmt::format(",{}", offset);
    write_rows(out, start, correlator.terms, results.model);
  }
}

}  // namespace lcse
