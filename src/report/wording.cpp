// Formats numbers, couplings and tables.
#include "report/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "model/couplings.hpp"
#include "model/terms.hpp"
#include "support/quoting.hpp"

namespace lcse {

std::string aligned_table(const Rows& rows, std::string_view indent) {
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const Row& row : rows) {
    std::string line = fmt::format("{}{:<{}}", indent, without_controls(row[0]), widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) line += fmt::format("   {:>{}}", without_controls(row[i]), widths[i]);
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string csv_header(const Row& names) {
  Row cells;
  for (const std::string& name : names) cells.push_back(csv_cell(name));
  return fmt::format("{}\n", fmt::join(cells, ","));
}

std::string csv_numbers(const Vector& numbers) {
  Row cells;
  for (const double number : numbers) cells.push_back(std::isfinite(number) ? fmt::format("{:.8g}", number) : "");
  return fmt::to_string(fmt::join(cells, ","));
}

std::string hamiltonian_of(const Model& model) {
  Row terms;
  for (const auto& [strength, bonds] : bonds_by_strength(model.lattice)) {
    const std::string ratio = strength.second == 1 ? "" : "(" + strength.second.get_str() + ") ";
    terms.push_back(ratio + model.lattice.couplings[strength.first] + " sum S_i.S_j");
  }
  for (const std::vector<Bond>& bonds : bonds_by_matrix(model.lattice)) {
    terms.push_back("sum S_i." + to_text(bond_matrix(bonds.front()), model.lattice.couplings) + ".S_j");
  }
  for (const Site& site : model.lattice.sites) {
    const auto add = [&](const char* before, const auto& part, const char* after) {
      const std::string term = before + to_text(part, model.lattice.couplings) + after;
      if (std::ranges::find(terms, term) == terms.end()) terms.push_back(term);
    };
    if (site.single_ion) add("sum S_i.", *site.single_ion, ".S_i");
    if (const StevensTerms part = linear_part(site.stevens); !part.empty()) add("sum ", part, ".S_i");
    if (const StevensTerms part = crystal_field_part(site.stevens); !part.empty())
      add("sum of Stevens operators ", part, "");
  }
  if (terms.empty()) terms.emplace_back("0");
  return fmt::format("H = {}, each bond once, J > 0 antiferromagnetic", fmt::join(terms, " + "));
}

const std::string& variable_name(const Model& model, std::size_t index) {
  const Lattice& lattice = model.lattice;
  return index < lattice.couplings.size() ? lattice.couplings[index]
                                          : lattice.g_names.at(index - lattice.couplings.size());
}

std::string coupling_list(const Model& model, const Couplings& couplings, std::string_view unit) {
  const std::size_t energies = model.lattice.couplings.size();
  Row parts;
  for (std::size_t i = 0; i < couplings.size(); ++i) {
    parts.push_back(fmt::format("{} = {:.4g}{}", variable_name(model, i), couplings[i], i < energies ? unit : ""));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string bracketed(const Vector& components, int decimals) {
  const double scale = std::pow(10.0, decimals);
  Vector rounded;
  for (const double component : components) rounded.push_back(std::round(component * scale) / scale + 0.0);
  return fmt::format("({:g})", fmt::join(rounded, ", "));
}

std::string name_of(Degrees degrees) { return fmt::format("[{},{}]", degrees.numerator, degrees.denominator); }

std::string with_error(double value, double error, std::string_view plus_minus) {
  if (!(error > 0) || !std::isfinite(error)) return fmt::format("{:.5g}", value + 0.0);
  const double shown = std::max(error, 1e-5 * std::abs(value));
  const int decimals = std::clamp(-static_cast<int>(std::floor(std::log10(shown / 3))), 0, 12);
  const double last_digit = std::pow(10.0, -decimals);
  if (std::abs(value) < last_digit / 2) value = 0;  // not "-0.00"
  return fmt::format("{0:.{1}f} {2} {3:.{1}f}", value, decimals, plus_minus, std::max(error, last_digit));
}

}  // namespace lcse
