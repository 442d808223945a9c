#include "store/series_layout.hpp"

#include <functional>
#include <stdexcept>

#include "store/snapshot.hpp"

namespace lcse {
namespace {

std::string group_of(const SeriesKind& kind) { return std::string("series/") + kind.name + "/"; }

Rational parse_rational(const std::string& text) {
  Rational value(text, 10);
  if (value.get_den() == 0) throw std::invalid_argument("a denominator is zero");
  return value;
}

Spin parse_spin(const std::string& text) {
  const std::optional<Spin> spin = Spin::parse(text);
  if (!spin) throw std::invalid_argument("the spin is malformed");
  return *spin;
}

template <class Items, class TextOf>
Dataset texts_of(const Items& items, const TextOf& text_of) {
  std::vector<std::string> texts;
  texts.reserve(items.size());
  for (const auto& item : items) texts.push_back(std::invoke(text_of, item));
  return Dataset::of_texts(texts);
}

std::vector<std::string> optional_texts(const Datasets& datasets, const std::string& path) {
  return datasets.contains(path) ? datasets.at(path).texts() : std::vector<std::string>{};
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

/// Stores the terms of several polynomials end to end, and returns the polynomial that each row belongs to.
std::vector<int> encode_terms(Datasets& datasets, const std::string& group,
                              const std::vector<const Polynomial*>& polynomials, std::size_t variables) {
  std::vector<int> powers;
  std::vector<std::string> coefficients;
  std::vector<int> owners;
  for (std::size_t i = 0; i < polynomials.size(); ++i) {
    for (const auto& [exponents, coefficient] : *polynomials[i]) {
      powers.insert(powers.end(), exponents.begin(), exponents.end());
      coefficients.push_back(coefficient.get_str());
      owners.push_back(static_cast<int>(i));
    }
  }
  datasets[group + "powers"] = Dataset::of_numbers(powers, {coefficients.size(), variables});
  datasets[group + "coefficients"] = Dataset::of_texts(coefficients);
  return owners;
}

/// Adds each stored term to `polynomial_of(its row)`.
template <class PolynomialOf>
void decode_terms(const Datasets& datasets, const std::string& group, const PolynomialOf& polynomial_of) {
  std::vector<Powers> powers = datasets.at(group + "powers").rows<int>();
  const std::vector<std::string> coefficients = datasets.at(group + "coefficients").texts();
  for (std::size_t row = 0; row < powers.size(); ++row) {
    Polynomial& polynomial = polynomial_of(row);
    polynomial.emplace_hint(polynomial.end(), std::move(powers[row]), parse_rational(coefficients.at(row)));
  }
}

void encode_one_series(Datasets& datasets, const SeriesKind& kind, const Series& series, const Model& model) {
  const std::string group = group_of(kind);
  const std::size_t variables =
      model.lattice.couplings.size() + (model.spin.is_symbolic() ? 1 : 0) + series.variables.size();
  datasets[group + "order"] = Dataset::of_number(series.order);
  if (kind.by_pairs) {
    std::vector<const Polynomial*> polynomials;
    polynomials.reserve(series.correlators.size());
    for (const Correlator& correlator : series.correlators) polynomials.push_back(&correlator.terms);
    datasets[group + "correlator"] = Dataset::of_numbers(encode_terms(datasets, group, polynomials, variables));
    encode_pairs(datasets, group, series.correlators, model.lattice.dimension());
  } else {
    encode_terms(datasets, group, {&series.terms}, variables);
  }
  std::vector<std::string> components;
  for (const auto& [name, terms] : series.components) {
    encode_terms(datasets, group + name + "/", {&terms}, variables);
    components.push_back(name);
  }
  if (!components.empty()) datasets[group + "components"] = Dataset::of_texts(components);
  if (series.variables.empty()) return;
  datasets[group + "variables/name"] = texts_of(series.variables, &Variable::name);
  datasets[group + "variables/meaning"] = texts_of(series.variables, &Variable::meaning);
}

Series decode_one_series(const Datasets& datasets, const SeriesKind& kind, const Model& model) {
  const std::string group = group_of(kind);
  Series series{datasets.at(group + "order").number<int>()};
  const auto decode_into = [&](Polynomial& polynomial, const std::string& path) {
    decode_terms(datasets, path, [&](std::size_t /*row*/) -> Polynomial& { return polynomial; });
  };
  if (kind.by_pairs) {
    series.correlators = decode_pairs<Correlator>(datasets, group, model.lattice.sites.size());
    const std::vector<int> owners = datasets.at(group + "correlator").numbers<int>();
    decode_terms(datasets, group,
                 [&](std::size_t row) -> Polynomial& { return series.correlators.at(owners.at(row)).terms; });
  } else {
    decode_into(series.terms, group);
  }
  for (const std::string& name : optional_texts(datasets, group + "components")) {
    decode_into(series.components[name], group + name + "/");
  }
  const std::vector<std::string> meanings = optional_texts(datasets, group + "variables/meaning");
  for (const std::string& name : optional_texts(datasets, group + "variables/name")) {
    series.variables.push_back({name, meanings.at(series.variables.size())});
  }
  return series;
}

/// Stores one kind of matrix of the sites or bonds that have it: a row for each name in each entry.
template <class Owner>
void encode_matrices(Datasets& datasets, const std::string& group, const std::vector<Owner>& owners,
                     std::optional<Matrix> Owner::*member) {
  std::vector<int> having;
  std::vector<std::vector<int>> places;
  std::vector<Surd> factors;
  for (int owner = 0; owner < std::ssize(owners); ++owner) {
    const std::optional<Matrix>& matrix = owners[owner].*member;
    if (!matrix) continue;
    having.push_back(owner);
    for (int entry = 0; entry < 9; ++entry) {
      for (const auto& [name, factor] : (*matrix)[entry / 3][entry % 3]) {
        places.push_back({owner, entry / 3, entry % 3, name});
        factors.push_back(factor);
      }
    }
  }
  if (having.empty()) return;
  datasets[group + "owners"] = Dataset::of_numbers(having);
  datasets[group + "places"] = Dataset::of_rows(places, 4);
  datasets[group + "rational"] = texts_of(factors, [](const Surd& factor) { return factor.rational.get_str(); });
  datasets[group + "root3"] = texts_of(factors, [](const Surd& factor) { return factor.root3.get_str(); });
}

template <class Owner>
void decode_matrices(const Datasets& datasets, const std::string& group, std::vector<Owner>& owners,
                     std::optional<Matrix> Owner::*member, std::size_t names) {
  if (!datasets.contains(group + "owners")) return;
  for (const int owner : datasets.at(group + "owners").numbers<int>()) (owners.at(owner).*member).emplace();
  const std::vector<std::vector<int>> places = datasets.at(group + "places").rows<int>();
  const std::vector<std::string> rational = datasets.at(group + "rational").texts();
  const std::vector<std::string> root3 = datasets.at(group + "root3").texts();
  for (std::size_t row = 0; row < places.size(); ++row) {
    const std::vector<int>& place = places[row];
    std::optional<Matrix>& matrix = owners.at(place.at(0)).*member;
    if (!matrix) throw std::invalid_argument("a matrix has no owner");
    const int name = place.at(3) == no_name ? no_name : checked_index(place[3], names);
    add_multiple(matrix->at(place[1]).at(place[2]), name,
                 {parse_rational(rational.at(row)), parse_rational(root3.at(row))});
  }
}

/// What a model may have beyond the Heisenberg model with one spin. Format version 1 has none of it.
void encode_site_and_bond_kinds(Datasets& datasets, const Lattice& lattice) {
  datasets["model/sites/spin"] =
      texts_of(lattice.sites, [](const Site& site) { return site.spin ? site.spin->name() : ""; });
  datasets["model/sites/ion"] = texts_of(lattice.sites, &Site::ion);
  datasets["model/g_names"] = Dataset::of_texts(lattice.g_names);
  encode_matrices(datasets, "model/sites/single_ion/", lattice.sites, &Site::single_ion);
  encode_matrices(datasets, "model/sites/g/", lattice.sites, &Site::g);
  encode_matrices(datasets, "model/bonds/matrix/", lattice.bonds, &Bond::matrix);
  std::vector<double> values;
  for (const auto& [name, value] : lattice.defaults) values.push_back(value);
  datasets["model/defaults/name"] = texts_of(lattice.defaults, [](const auto& entry) { return entry.first; });
  datasets["model/defaults/value"] = Dataset::of_numbers(values);
}

void decode_site_and_bond_kinds(const Datasets& datasets, Lattice& lattice) {
  if (!datasets.contains("model/sites/spin")) return;
  const std::vector<std::string> spins = datasets.at("model/sites/spin").texts();
  const std::vector<std::string> ions = datasets.at("model/sites/ion").texts();
  for (std::size_t i = 0; i < lattice.sites.size(); ++i) {
    if (!spins.at(i).empty()) lattice.sites[i].spin = parse_spin(spins[i]);
    lattice.sites[i].ion = ions.at(i);
  }
  lattice.g_names = datasets.at("model/g_names").texts();
  decode_matrices(datasets, "model/sites/single_ion/", lattice.sites, &Site::single_ion, lattice.couplings.size());
  decode_matrices(datasets, "model/sites/g/", lattice.sites, &Site::g, lattice.g_names.size());
  decode_matrices(datasets, "model/bonds/matrix/", lattice.bonds, &Bond::matrix, lattice.couplings.size());
  const std::vector<double> values = datasets.at("model/defaults/value").numbers<double>();
  const std::vector<std::string> names = datasets.at("model/defaults/name").texts();
  for (std::size_t i = 0; i < names.size(); ++i) lattice.defaults[names[i]] = values.at(i);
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
  encode_site_and_bond_kinds(datasets, lattice);
  return datasets;
}

Model decode_model(const Datasets& datasets) {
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
  decode_site_and_bond_kinds(datasets, lattice);
  return {std::move(lattice), parse_spin(datasets.at("model/spin").text())};
}

Datasets encode_series(const Results& results, const Orders& stored) {
  Datasets datasets;
  for (const SeriesKind& kind : series_kinds) {
    const std::optional<Series>& series = results.*kind.series;
    if (series && series->order > stored.*kind.order) encode_one_series(datasets, kind, *series, results.model);
  }
  return datasets;
}

Results decode_series(const Datasets& datasets, const Model& model) {
  Results results{model};
  for (const SeriesKind& kind : series_kinds) {
    if (datasets.contains(group_of(kind) + "order")) results.*kind.series = decode_one_series(datasets, kind, model);
  }
  return results;
}

Orders orders_of(const Snapshot& file) {
  Orders orders;
  for (const SeriesKind& kind : series_kinds) {
    const std::optional<Dataset> stored = file.read(group_of(kind) + "order");
    if (stored) orders.*kind.order = stored->number<int>();
  }
  return orders;
}

}  // namespace lcse
