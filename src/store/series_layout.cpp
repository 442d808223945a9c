#include "store/series_layout.hpp"

#include <stdexcept>

#include "store/snapshot.hpp"

namespace lcse {
namespace {

constexpr const char* free_energy_group = "series/free_energy/";
constexpr const char* susceptibility_group = "series/susceptibility/";
constexpr const char* structure_factor_group = "series/structure_factor/";

Rational parse_rational(const std::string& text) {
  Rational value(text, 10);
  if (value.get_den() == 0) throw std::invalid_argument("a denominator is zero");
  return value;
}

int checked_index(int index, std::size_t size) {
  if (index < 0 || static_cast<std::size_t>(index) >= size) throw std::out_of_range("an index is out of range");
  return index;
}

/// Stores the sites and cells of bonds or correlators.
template <class Pair>
void encode_pairs(Datasets& datasets, const std::string& group, const std::vector<Pair>& pairs, int dimension) {
  std::vector<int> from;
  std::vector<int> to;
  std::vector<Cell> cells;
  for (const Pair& pair : pairs) {
    from.push_back(pair.from);
    to.push_back(pair.to);
    cells.push_back(pair.cell);
  }
  datasets[group + "from"] = Dataset::of_numbers(from);
  datasets[group + "to"] = Dataset::of_numbers(to);
  datasets[group + "cell"] = Dataset::of_rows(cells, dimension);
}

template <class Pair>
std::vector<Pair> decode_pairs(const Datasets& datasets, const std::string& group, std::size_t sites) {
  const std::vector<int> from = datasets.at(group + "from").numbers<int>();
  const std::vector<int> to = datasets.at(group + "to").numbers<int>();
  const std::vector<Cell> cells = datasets.at(group + "cell").rows<int>();
  std::vector<Pair> pairs(from.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    pairs[i].from = checked_index(from[i], sites);
    pairs[i].to = checked_index(to.at(i), sites);
    pairs[i].cell = cells.at(i);
  }
  return pairs;
}

/// The terms of one or more polynomials, end to end.
struct TermList {
  std::vector<int> powers;
  std::vector<std::string> coefficients;

  void add(const Polynomial& polynomial) {
    for (const auto& [exponents, coefficient] : polynomial) {
      powers.insert(powers.end(), exponents.begin(), exponents.end());
      coefficients.push_back(coefficient.get_str());
    }
  }
  void encode(Datasets& datasets, const std::string& group, int order, const Model& model) const {
    const std::size_t variables = model.lattice.couplings.size() + (model.spin.is_symbolic() ? 1 : 0);
    datasets[group + "order"] = Dataset::of_number(order);
    datasets[group + "powers"] = Dataset::of_numbers(powers, {coefficients.size(), variables});
    datasets[group + "coefficients"] = Dataset::of_texts(coefficients);
  }
};

/// Adds each stored term to `polynomial_of(its row)`, and returns the order.
template <class PolynomialOf>
int decode_terms(const Datasets& datasets, const std::string& group, const PolynomialOf& polynomial_of) {
  std::vector<Powers> powers = datasets.at(group + "powers").rows<int>();
  const std::vector<std::string> coefficients = datasets.at(group + "coefficients").texts();
  for (std::size_t row = 0; row < powers.size(); ++row) {
    Polynomial& polynomial = polynomial_of(row);
    polynomial.emplace_hint(polynomial.end(), std::move(powers[row]), parse_rational(coefficients.at(row)));
  }
  return datasets.at(group + "order").number<int>();
}

void encode_scalar(Datasets& datasets, const std::string& group, const Series& series, const Model& model) {
  TermList terms;
  terms.add(series.terms);
  terms.encode(datasets, group, series.order, model);
}

std::optional<Series> decode_scalar(const Datasets& datasets, const std::string& group) {
  if (!datasets.contains(group + "order")) return std::nullopt;
  Series series;
  series.order = decode_terms(datasets, group, [&](std::size_t /*row*/) -> Polynomial& { return series.terms; });
  return series;
}

void encode_structure_factor(Datasets& datasets, const StructureFactor& series, const Model& model) {
  const std::string group = structure_factor_group;
  TermList terms;
  std::vector<int> owners;
  for (std::size_t i = 0; i < series.correlators.size(); ++i) {
    terms.add(series.correlators[i].terms);
    owners.resize(terms.coefficients.size(), static_cast<int>(i));
  }
  terms.encode(datasets, group, series.order, model);
  datasets[group + "correlator"] = Dataset::of_numbers(owners);
  encode_pairs(datasets, group, series.correlators, model.lattice.dimension());
}

std::optional<StructureFactor> decode_structure_factor(const Datasets& datasets, const Model& model) {
  const std::string group = structure_factor_group;
  if (!datasets.contains(group + "order")) return std::nullopt;
  StructureFactor series{0, decode_pairs<Correlator>(datasets, group, model.lattice.sites.size())};
  const std::vector<int> owners = datasets.at(group + "correlator").numbers<int>();
  series.order = decode_terms(
      datasets, group, [&](std::size_t row) -> Polynomial& { return series.correlators.at(owners.at(row)).terms; });
  return series;
}

}  // namespace

Datasets encode_model(const Model& model) {
  const Lattice& lattice = model.lattice;
  std::vector<std::string> names;
  std::vector<std::vector<double>> positions;
  for (const Site& site : lattice.sites) {
    names.push_back(site.name);
    positions.push_back(site.position);
  }
  std::vector<int> couplings;
  std::vector<std::string> ratios;
  for (const Bond& bond : lattice.bonds) {
    couplings.push_back(bond.coupling);
    ratios.push_back(bond.ratio.get_str());
  }
  const auto coordinates = [](const std::vector<std::vector<double>>& rows) {
    return Dataset::of_rows(rows, rows.empty() ? 0 : rows.front().size());
  };
  Datasets datasets{
      {"model/spin", Dataset::of_text(model.spin.name())}, {"model/couplings", Dataset::of_texts(lattice.couplings)},
      {"model/vectors", coordinates(lattice.vectors)},     {"model/sites/name", Dataset::of_texts(names)},
      {"model/sites/position", coordinates(positions)},    {"model/bonds/coupling", Dataset::of_numbers(couplings)},
      {"model/bonds/ratio", Dataset::of_texts(ratios)}};
  encode_pairs(datasets, "model/bonds/", lattice.bonds, lattice.dimension());
  return datasets;
}

Model decode_model(const Datasets& datasets) {
  const std::optional<Spin> spin = Spin::parse(datasets.at("model/spin").text());
  if (!spin) throw std::invalid_argument("the spin is malformed");
  Lattice lattice;
  lattice.couplings = datasets.at("model/couplings").texts();
  lattice.vectors = datasets.at("model/vectors").rows<double>();
  const std::vector<std::vector<double>> positions = datasets.at("model/sites/position").rows<double>();
  for (const std::string& name : datasets.at("model/sites/name").texts()) {
    lattice.sites.push_back({name, positions.at(lattice.sites.size())});
  }
  lattice.bonds = decode_pairs<Bond>(datasets, "model/bonds/", lattice.sites.size());
  const std::vector<int> couplings = datasets.at("model/bonds/coupling").numbers<int>();
  const std::vector<std::string> ratios = datasets.at("model/bonds/ratio").texts();
  for (std::size_t i = 0; i < lattice.bonds.size(); ++i) {
    lattice.bonds[i].coupling = checked_index(couplings.at(i), lattice.couplings.size());
    lattice.bonds[i].ratio = parse_rational(ratios.at(i));
  }
  return {std::move(lattice), *spin};
}

Datasets encode_series(const Results& results, const Orders& stored) {
  const auto& [model, free_energy, susceptibility, structure_factor] = results;
  Datasets datasets;
  if (free_energy && free_energy->order > stored.free_energy) {
    encode_scalar(datasets, free_energy_group, *free_energy, model);
  }
  if (susceptibility && susceptibility->order > stored.susceptibility) {
    encode_scalar(datasets, susceptibility_group, *susceptibility, model);
  }
  if (structure_factor && structure_factor->order > stored.structure_factor) {
    encode_structure_factor(datasets, *structure_factor, model);
  }
  return datasets;
}

Results decode_series(const Datasets& datasets, const Model& model) {
  return {model, decode_scalar(datasets, free_energy_group), decode_scalar(datasets, susceptibility_group),
          decode_structure_factor(datasets, model)};
}

Orders orders_of(const Results& results) {
  const auto order = [](const auto& series) { return series ? std::optional(series->order) : std::nullopt; };
  return {order(results.free_energy), order(results.susceptibility), order(results.structure_factor)};
}

Orders orders_of(const Snapshot& file) {
  const auto order = [&](const std::string& group) -> std::optional<int> {
    const std::optional<Dataset> stored = file.read(group + "order");
    return stored ? std::optional(stored->number<int>()) : std::nullopt;
  };
  return {order(free_energy_group), order(susceptibility_group), order(structure_factor_group)};
}

}  // namespace lcse
