// The JSON export. It is written term by term, since a series in many couplings can have millions.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "formats/export/contents.hpp"
#include "formats/export/export.hpp"

namespace lcse {
namespace {

using namespace exports;

std::string json_string(std::string_view text) {
  std::string escaped = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  return escaped + '"';
}

/// An array with each item on a line of its own.
template <class Items, class WriteItem>
void write_array(std::ostream& out, const Items& items, int indent, const WriteItem& write_item) {
  const char* separator = "\n";
  out << '[';
  for (const auto& item : items) {
    out << std::exchange(separator, ",\n") << std::string(indent, ' ');
    write_item(item);
  }
  out << ']';
}

template <class Pair>
std::string ends_of(const Pair& pair, const Lattice& lattice) {
  return fmt::format(R"("from": {}, "to": {}, "cell": [{}])", json_string(lattice.sites[pair.from].name),
                     json_string(lattice.sites[pair.to].name), fmt::join(pair.cell, ", "));
}

void write_terms(std::ostream& out, const Polynomial& polynomial, const Model& model, int indent) {
  out << R"("terms": )";
  write_array(out, terms_of(polynomial, model), indent, [&](const Term& term) {
    std::string others = model.spin.is_symbolic() ? fmt::format(R"("spin_power": {}, )", term.spin_power) : "";
    if (!term.variable_powers.empty()) {
      others += fmt::format(R"("variable_powers": [{}], )", fmt::join(term.variable_powers, ", "));
    }
    out << fmt::format(R"({{"powers": [{}], {}"coefficient": "{}"}})", fmt::join(term.powers, ", "), others,
                       term.coefficient.get_str());
  });
}

void write_lattice(std::ostream& out, const Model& model) {
  const Lattice& lattice = model.lattice;
  const auto write_vector = [&](const auto& vector) { out << fmt::format("[{}]", fmt::join(vector, ", ")); };
  out << ",\n \"lattice\": {\n  \"vectors\": ";
  write_array(out, lattice.vectors, 3, write_vector);
  if (lattice.axes) {
    out << ",\n  \"axes\": ";
    write_array(out, *lattice.axes, 3, write_vector);
  }
  out << ",\n  \"sites\": ";
  write_array(out, lattice.sites, 3, [&](const Site& site) {
    out << fmt::format(R"({{"name": {}, "position": [{}])", json_string(site.name), fmt::join(site.position, ", "));
    for (const auto& [key, value] : site_properties(site, model)) {
      out << fmt::format(R"(, "{}": {})", key, json_string(value));
    }
    out << '}';
  });
  out << ",\n  \"bonds\": ";
  write_array(out, lattice.bonds, 3, [&](const Bond& bond) {
    if (bond.matrix) {
      out << fmt::format(R"({{"matrix": {}, {}}})", json_string(to_text(*bond.matrix, lattice.couplings)),
                         ends_of(bond, lattice));
      return;
    }
    out << fmt::format(R"({{"coupling": {}, "ratio": "{}", {}}})", json_string(lattice.couplings[bond.coupling]),
                       bond.ratio.get_str(), ends_of(bond, lattice));
  });
  out << '}';
}

void write_series(std::ostream& out, const SeriesKind& kind, const Series& series, const Model& model) {
  out << fmt::format(",\n \"{}\": {{\"meaning\": {},\n  \"order\": {}, ", kind.name,
                     json_string(meaning_of(kind, series)), series.order);
  if (!series.variables.empty()) {
    out << R"("variables": )";
    write_array(out, series.variables, 3, [&](const Variable& variable) {
      out << fmt::format(R"({{"name": {}, "meaning": {}}})", json_string(variable.name), json_string(variable.meaning));
    });
    out << ",\n  ";
  }
  if (kind.by_pairs) {
    out << R"("correlators": )";
    write_array(out, series.correlators, 3, [&](const Correlator& correlator) {
      out << '{' << ends_of(correlator, model.lattice) << ", ";
      write_terms(out, correlator.terms, model, 4);
      out << '}';
    });
  } else {
    write_terms(out, series.terms, model, 3);
  }
  if (!series.components.empty()) {
    out << ",\n  \"components\": ";
    write_array(out, series.components, 3, [&](const auto& component) {
      out << fmt::format(R"({{"axes": {}, )", json_string(component.first));
      write_terms(out, component.second, model, 4);
      out << '}';
    });
  }
  out << '}';
}

/// Sum n of a unit, per site, is the sum over its shapes of factors[n] times the quantity of that shape.
void write_clusters(std::ostream& out, const Series& clusters) {
  out << fmt::format(",\n \"clusters\": {{\"order\": {}, \"units\": ", clusters.order);
  write_array(out, clusters.clusters, 2, [&](const ClusterSums& sums) {
    out << fmt::format(R"({{"unit": {}, "exact": {}, "shapes": )", json_string(sums.unit), sums.exact);
    write_array(out, sums.shapes, 3, [&](const ClusterShape& shape) {
      std::vector<std::string> bonds;
      std::vector<std::string> factors;
      bonds.reserve(shape.bonds.size());
      factors.reserve(shape.factors.size());
      for (const auto& [from, to, bond] : shape.bonds) bonds.push_back(fmt::format("[{}, {}, {}]", from, to, bond));
      for (const Rational& factor : shape.factors) factors.push_back(json_string(factor.get_str()));
      out << fmt::format(R"({{"sites": [{}], "bonds": [{}], "factors": [{}]}})", fmt::join(shape.sites, ", "),
                         fmt::join(bonds, ", "), fmt::join(factors, ", "));
    });
    out << '}';
  });
  out << '}';
}

}  // namespace

void export_json(const Results& results, std::ostream& out) {
  const Model& model = results.model;
  std::vector<std::string> couplings = model.lattice.couplings;
  for (std::string& name : couplings) name = json_string(name);
  out << fmt::format("{{\"convention\": \"{}{}\",\n \"couplings\": [{}], \"spin\": \"{}\"", convention_of(model),
                     model.spin.is_symbolic() ? " Each term has the further factor (S(S+1))^spin_power." : "",
                     fmt::join(couplings, ", "), spin_of(model));
  write_lattice(out, model);
  for (const auto& [kind, series] : series_in(results)) write_series(out, kind, series, model);
  if (results.clusters) write_clusters(out, *results.clusters);
  out << "}\n";
}

}  // namespace lcse
