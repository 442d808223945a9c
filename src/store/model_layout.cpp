// The group /model of a results file.
#include <algorithm>

#include "store/layout_parts.hpp"
#include "store/series_layout.hpp"

namespace lcse {
namespace {

Spin parse_spin(const std::string& text) {
  const std::optional<Spin> spin = Spin::parse(text);
  if (!spin) throw std::invalid_argument("the spin is malformed");
  return *spin;
}

/// The terms of one kind that sites or bonds have, as a row for each name in each entry.
class TermRows {
 public:
  /// The entry is a row and a column of a matrix, or the rank and q of a Stevens operator.
  void add(int owner, std::array<int, 2> entry, const LinearForm& form) {
    if (owners_.empty() || owners_.back() != owner) owners_.push_back(owner);
    for (const auto& [name, factor] : form) {
      places_.push_back({owner, entry[0], entry[1], name});
      factors_.push_back(factor);
    }
  }

  void store(Datasets& datasets, const std::string& group) const {
    if (owners_.empty()) return;
    datasets[group + "owners"] = Dataset::of_numbers(owners_);
    datasets[group + "places"] = Dataset::of_rows(places_, 4);
    datasets[group + "rational"] = texts_of(factors_, [](const Surd& factor) { return factor.rational.get_str(); });
    datasets[group + "root3"] = texts_of(factors_, [](const Surd& factor) { return factor.root3.get_str(); });
  }

 private:
  std::vector<int> owners_;
  std::vector<std::vector<int>> places_;
  std::vector<Surd> factors_;
};

/// Adds each stored row to `form_at(its owner, its entry)`.
template <class FormAt>
void decode_term_rows(const Datasets& datasets, const std::string& group, std::size_t names, const FormAt& form_at) {
  if (!datasets.contains(group + "owners")) return;
  const std::vector<std::vector<int>> places = datasets.at(group + "places").rows<int>();
  const std::vector<std::string> rational = datasets.at(group + "rational").texts();
  const std::vector<std::string> root3 = datasets.at(group + "root3").texts();
  for (std::size_t row = 0; row < places.size(); ++row) {
    const std::vector<int>& place = places[row];
    const int name = place.at(3) == no_name ? no_name : checked_index(place[3], names);
    add_multiple(form_at(place[0], place[1], place[2]), name,
                 {parse_rational(rational.at(row)), parse_rational(root3.at(row))});
  }
}

template <class Owner>
void encode_matrices(Datasets& datasets, const std::string& group, const std::vector<Owner>& owners,
                     std::optional<Matrix> Owner::*member) {
  TermRows rows;
  for (int owner = 0; owner < std::ssize(owners); ++owner) {
    const std::optional<Matrix>& matrix = owners[owner].*member;
    for (int entry = 0; matrix && entry < 9; ++entry)
      rows.add(owner, {entry / 3, entry % 3}, (*matrix)[entry / 3][entry % 3]);
  }
  rows.store(datasets, group);
}

template <class Owner>
void decode_matrices(const Datasets& datasets, const std::string& group, std::vector<Owner>& owners,
                     std::optional<Matrix> Owner::*member, std::size_t names) {
  if (!datasets.contains(group + "owners")) return;
  for (const int owner : datasets.at(group + "owners").numbers<int>()) (owners.at(owner).*member).emplace();
  decode_term_rows(datasets, group, names, [&](int owner, int row, int column) -> LinearForm& {
    std::optional<Matrix>& matrix = owners.at(owner).*member;
    if (!matrix) throw std::invalid_argument("a matrix has no owner");
    return matrix->at(row).at(column);
  });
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

/// What format version 3 has added.
void encode_axes_and_stevens_terms(Datasets& datasets, const Lattice& lattice) {
  TermRows rows;
  std::vector<int> levels;
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    for (const auto& [which, form] : lattice.sites[site].stevens) rows.add(site, {which.rank, which.q}, form);
    levels.push_back(lattice.sites[site].levels);
  }
  rows.store(datasets, "model/sites/stevens/");
  datasets["model/sites/levels"] = Dataset::of_numbers(levels);
  if (lattice.axes_lost) return;
  std::vector<std::vector<double>> axes;
  if (lattice.axes) {
    for (const auto& axis : *lattice.axes) axes.emplace_back(axis.begin(), axis.end());
  }
  datasets["model/axes"] = Dataset::of_rows(axes, 3);
}

void decode_axes_and_stevens_terms(const Datasets& datasets, Lattice& lattice) {
  decode_term_rows(
      datasets, "model/sites/stevens/", lattice.couplings.size(), [&](int site, int rank, int q) -> LinearForm& {
        const bool is_known = (rank == 1 || rank == 2 || rank == 4 || rank == 6) && q >= -rank && q <= rank;
        if (!is_known) throw std::invalid_argument("there is no such Stevens operator");
        return lattice.sites.at(site).stevens[{rank, q}];
      });
  if (datasets.contains("model/sites/levels")) {
    const std::vector<int> levels = datasets.at("model/sites/levels").numbers<int>();
    for (std::size_t i = 0; i < lattice.sites.size(); ++i) lattice.sites[i].levels = levels.at(i);
  }
  if (!datasets.contains("model/axes")) {
    lattice.axes_lost = lattice.dimension() == 3;  // no other lattice can be from a crystal's file
    return;
  }
  const std::vector<double> numbers = datasets.at("model/axes").numbers<double>();
  if (numbers.empty()) return;
  auto& axes = lattice.axes.emplace();
  for (int entry = 0; entry < 9; ++entry) axes.at(entry / 3).at(entry % 3) = numbers.at(entry);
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
  encode_axes_and_stevens_terms(datasets, lattice);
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
  decode_axes_and_stevens_terms(datasets, lattice);
  return {std::move(lattice), parse_spin(datasets.at("model/spin").text())};
}

}  // namespace lcse
