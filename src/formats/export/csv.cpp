// The CSV export: comment lines with the convention, then one table with a row for each term.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formats/export/contents.hpp"
#include "formats/export/export.hpp"
#include "support/quoting.hpp"

namespace lcse {
namespace {

using namespace exports;

class CsvWriter {
 public:
  CsvWriter(const Results& results, std::ostream& out) : model_(results.model), all_(series_in(results)), out_(out) {
    for (const auto& [kind, series] : all_) {
      has_pairs_ = has_pairs_ || kind.by_pairs;
      has_components_ = has_components_ || !series.components.empty();
      for (const Variable& variable : series.variables) {
        if (std::ranges::count(variables_, variable.name) == 0) variables_.push_back(variable.name);
      }
    }
  }

  void write() {
    write_comments();
    write_names();
    for (const auto& [kind, series] : all_) {
      const std::string start = kind.name + std::string(has_components_ ? "," : "");
      const std::string no_pair(has_pairs_ ? 2 + model_.lattice.dimension() : 0, ',');
      write_rows(start + no_pair, series.terms, series);
      for (const auto& [name, terms] : series.components) {
        write_rows(fmt::format("{}{}{}", start, name, no_pair), terms, series);
      }
      for (const Correlator& pair : series.correlators) write_rows(start + cells_of(pair), pair.terms, series);
    }
  }

 private:
  void write_comments() {
    out_ << "# " << convention_of(model_) << "\n# Spin " << spin_of(model_)
         << ". Each row is a term: its coefficient times the powers that the other columns give.\n";
    for (const auto& [kind, series] : all_) {
      out_ << fmt::format("# {} to order {}: {}\n", kind.name, series.order, meaning_of(kind, series));
      for (const auto& [name, meaning] : series.variables) {
        out_ << fmt::format("#   {}: {}\n", without_controls(name), without_controls(meaning));
      }
    }
  }

  /// First what a term belongs to, then its powers, then its coefficient.
  void write_names() {
    std::vector<std::string> columns{"series"};
    if (has_components_) columns.emplace_back("component");
    if (has_pairs_) {
      columns.insert(columns.end(), {"from", "to"});
      for (int axis = 1; axis <= model_.lattice.dimension(); ++axis) columns.push_back(fmt::format("cell_{}", axis));
    }
    const auto leading = std::ssize(columns);
    if (model_.spin.is_symbolic()) columns.emplace_back("S(S+1)");
    for (const std::string& name : variables_) columns.push_back(csv_cell(name));
    columns.insert(columns.end(), {"coefficient", "decimal"});
    std::vector<std::string> couplings = model_.lattice.couplings;
    for (std::string& name : couplings) {
      if (std::ranges::count(columns, name) > 0) name.insert(0, "power of ");
      name = csv_cell(name);
    }
    columns.insert(columns.begin() + leading, couplings.begin(), couplings.end());
    out_ << fmt::format("{}\n", fmt::join(columns, ","));
  }

  [[nodiscard]] std::string cells_of(const Correlator& pair) const {
    const std::vector<Site>& sites = model_.lattice.sites;
    std::string cells = fmt::format(",{},{}", csv_cell(sites[pair.from].name), csv_cell(sites[pair.to].name));
    for (const int offset : pair.cell) cells += fmt::format(",{}", offset);
    return cells;
  }

  void write_rows(const std::string& start, const Polynomial& polynomial, const Series& series) {
    for (const Term& term : terms_of(polynomial, model_)) {
      out_ << start;
      for (const int power : term.powers) out_ << ',' << power;
      if (model_.spin.is_symbolic()) out_ << ',' << term.spin_power;
      for (const std::string& name : variables_) {
        const auto own = std::ranges::find(series.variables, name, &Variable::name);
        out_ << ',' << (own == series.variables.end() ? 0 : term.variable_powers[own - series.variables.begin()]);
      }
      out_ << fmt::format(",{},{:.15g}\n", term.coefficient.get_str(), term.coefficient.get_d());
    }
  }

  const Model& model_;
  std::vector<NamedSeries> all_;
  std::ostream& out_;
  bool has_pairs_ = false;
  bool has_components_ = false;
  std::vector<std::string> variables_;  // of all series together
};

}  // namespace

void export_csv(const Results& results, std::ostream& out) { CsvWriter(results, out).write(); }

}  // namespace lcse
