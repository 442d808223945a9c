#include "store/series_layout.hpp"

#include "store/cluster_layout.hpp"
#include "store/layout_parts.hpp"
#include "store/snapshot.hpp"

namespace lcse {
namespace {

std::string group_of(const SeriesKind& kind) { return std::string("series/") + kind.name + "/"; }

std::vector<std::string> optional_texts(const Datasets& datasets, const std::string& path) {
  return datasets.contains(path) ? datasets.at(path).texts() : std::vector<std::string>{};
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
  encode_clusters(datasets, group, series.clusters);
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
  series.clusters = decode_clusters(datasets, group, model.lattice);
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

}  // namespace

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
