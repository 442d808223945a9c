#include "model/terms.hpp"

#include <algorithm>
#include <set>

#include "model/couplings.hpp"

namespace lcse {
namespace {

/// Sorts naturally, because every run of digits is padded to one width. The name itself breaks ties.
std::pair<std::string, std::string> natural_key(const std::string& name) {
  constexpr std::size_t width = 20;
  std::string padded;
  for (std::size_t i = 0; i < name.size();) {
    const std::size_t digits = std::min(name.find_first_not_of("0123456789", i), name.size()) - i;
    if (digits > 0 && digits < width) padded.append(width - digits, '0');
    const std::size_t length = std::max<std::size_t>(digits, 1);
    padded.append(name, i, length);
    i += length;
  }
  return {padded, name};
}

void collect_names(const std::optional<Matrix>& matrix, std::set<int>& used) {
  if (matrix) used.merge(names_in(*matrix));
}

/// Keeps the names that are used, in natural order, and gives what each old number has become.
std::vector<LinearForm> sort_names(std::vector<std::string>& names, const std::set<int>& used) {
  std::map<std::pair<std::string, std::string>, std::vector<int>> sorted;
  for (const int old : used) sorted[natural_key(names[old])].push_back(old);
  std::vector<LinearForm> forms(names.size());
  names.clear();
  for (const auto& [key, olds] : sorted) {
    for (const int old : olds) forms[old] = {{static_cast<int>(names.size()), Surd{1}}};
    names.push_back(key.second);
  }
  return forms;
}

bool is_plain(const LinearForm& form) { return form.size() == 1 && form.begin()->second.root3 == 0; }

/// A bond whose matrix is zero gets the ratio 0.
void set_bond_matrix(Bond& bond, Matrix matrix) {
  const std::set<int> used = names_in(matrix);
  bond.coupling = used.empty() ? 0 : *used.begin();
  bond.matrix.reset();
  if (used.empty()) {
    bond.ratio = 0;
  } else if (is_isotropic(matrix) && is_plain(matrix[0][0])) {
    bond.ratio = matrix[0][0].begin()->second.rational;
  } else {
    bond.ratio = 1;
    bond.matrix = std::move(matrix);
  }
}

void substitute_terms(Lattice& lattice, const std::vector<LinearForm>& forms) {
  for (Bond& bond : lattice.bonds) {
    if (!bond.matrix && is_plain(forms[bond.coupling])) {
      const auto& [name, factor] = *forms[bond.coupling].begin();
      bond.coupling = name;
      bond.ratio *= factor.rational;
    } else {
      set_bond_matrix(bond, substituted(bond_matrix(bond), forms));
    }
  }
  std::erase_if(lattice.bonds, [](const Bond& bond) { return bond.ratio == 0; });
  for (Site& site : lattice.sites) {
    if (site.single_ion) site.single_ion = substituted(*site.single_ion, forms);
    if (site.single_ion == Matrix{}) site.single_ion.reset();
    site.stevens = substituted(site.stevens, forms);
  }
}

/// A coupling that stays as it is keeps its default. Any other name gets the mean of what the couplings that have
/// become multiples of it imply: J2 = 6 and J2 -> 2 Jc give Jc = 3.
void carry_defaults(Lattice& lattice, const std::vector<LinearForm>& forms, const std::vector<std::string>& names) {
  std::map<std::string, std::vector<double>> implied;
  std::map<std::string, double> kept;
  for (std::size_t i = 0; i < lattice.couplings.size(); ++i) {
    const auto old = lattice.defaults.extract(lattice.couplings[i]);
    if (old.empty() || forms[i].size() != 1) continue;
    const auto& [name, factor] = *forms[i].begin();
    implied[names[name]].push_back(old.mapped() / factor.value());
    if (names[name] == old.key() && factor == Surd{1}) kept[old.key()] = old.mapped();
  }
  lattice.defaults.merge(kept);
  for (const auto& [name, values] : implied) {
    double mean = 0;
    for (const double value : values) mean += value / static_cast<double>(values.size());
    lattice.defaults.emplace(name, mean);
  }
}

void standardise_g(Lattice& lattice) {
  std::set<int> used;
  for (const Site& site : lattice.sites) collect_names(site.g, used);
  const std::vector<LinearForm> forms = sort_names(lattice.g_names, used);
  for (Site& site : lattice.sites) {
    if (site.g) site.g = substituted(*site.g, forms);
  }
}

}  // namespace

void add_form(LinearForm& sum, const Surd& factor, const LinearForm& form) {
  for (const auto& [name, multiple] : form) add_multiple(sum, name, factor * multiple);
}

Matrix scaled_matrix(const Matrix& matrix, const Surd& factor) {
  Matrix result;
  for (int entry = 0; entry < 9; ++entry) add_form(result[entry / 3][entry % 3], factor, matrix[entry / 3][entry % 3]);
  return result;
}

Surd reciprocal(const Surd& x) {
  const Rational norm = x.rational * x.rational - 3 * x.root3 * x.root3;
  return {x.rational / norm, -x.root3 / norm};
}

Matrix bond_matrix(const Bond& bond) {
  if (bond.matrix) return *bond.matrix;
  return bond.ratio == 0 ? Matrix{} : isotropic_matrix({{bond.coupling, Surd{bond.ratio}}});
}

int name_number(std::vector<std::string>& names, const std::string& name) {
  const auto number = std::ranges::find(names, name) - names.begin();
  if (number == std::ssize(names)) names.push_back(name);
  return static_cast<int>(number);
}

std::set<int> names_in(const Matrix& matrix) {
  std::set<int> names;
  for (int entry = 0; entry < 9; ++entry) {
    for (const auto& [name, factor] : matrix[entry / 3][entry % 3]) names.insert(name);
  }
  names.erase(no_name);
  return names;
}

std::set<int> names_in(const StevensTerms& terms) {
  std::set<int> names;
  for (const auto& [which, form] : terms) {
    for (const auto& [name, factor] : form) names.insert(name);
  }
  return names;
}

std::set<int> names_in(const Site& site) {
  std::set<int> names = names_in(site.stevens);
  collect_names(site.single_ion, names);
  return names;
}

LinearForm substituted(const LinearForm& form, const std::vector<LinearForm>& forms) {
  LinearForm sum;
  for (const auto& [name, factor] : form) {
    if (name == no_name) add_multiple(sum, no_name, factor);
    if (name != no_name) add_form(sum, factor, forms[name]);
  }
  return sum;
}

Matrix substituted(const Matrix& matrix, const std::vector<LinearForm>& forms) {
  Matrix result;
  for (int entry = 0; entry < 9; ++entry)
    result[entry / 3][entry % 3] = substituted(matrix[entry / 3][entry % 3], forms);
  return result;
}

StevensTerms substituted(StevensTerms terms, const std::vector<LinearForm>& forms) {
  for (auto& [which, form] : terms) form = substituted(form, forms);
  std::erase_if(terms, [](const auto& term) { return term.second.empty(); });
  return terms;
}

void substitute_couplings(Lattice& lattice, const std::vector<LinearForm>& forms, std::vector<std::string> names) {
  carry_defaults(lattice, forms, names);
  substitute_terms(lattice, forms);
  lattice.couplings = std::move(names);
  standardise(lattice);
}

void standardise(Lattice& lattice) {
  std::set<int> used;
  for (const Bond& bond : lattice.bonds) {
    if (!bond.matrix && bond.ratio != 0) used.insert(bond.coupling);
    collect_names(bond.matrix, used);
  }
  for (const Site& site : lattice.sites) used.merge(names_in(site));
  substitute_terms(lattice, sort_names(lattice.couplings, used));
  standardise_g(lattice);
  std::set<std::string> names(lattice.couplings.begin(), lattice.couplings.end());
  names.insert(lattice.g_names.begin(), lattice.g_names.end());
  std::erase_if(lattice.defaults, [&](const auto& entry) { return !names.contains(entry.first); });
}

void merge_parallel_bonds(Lattice& lattice) {
  std::map<BondKey, std::size_t> numbers;
  std::vector<Bond> merged;
  for (const Bond& bond : lattice.bonds) {
    const auto [number, fresh] = numbers.emplace(key_of(bond), merged.size());
    if (fresh) {
      merged.push_back(bond);
      continue;
    }
    Bond& first = merged[number->second];
    const Matrix more = bond_matrix(first.from == bond.from && first.cell == bond.cell ? bond : reversed(bond));
    Matrix sum = bond_matrix(first);
    for (int entry = 0; entry < 9; ++entry) add_form(sum[entry / 3][entry % 3], Surd{1}, more[entry / 3][entry % 3]);
    set_bond_matrix(first, std::move(sum));
  }
  lattice.bonds = std::move(merged);
  standardise(lattice);
}

Model model_with_spin(Lattice lattice, Spin spin) {
  Spin smallest = lattice.sites.front().spin.value_or(spin);
  for (const Site& site : lattice.sites) smallest.twice = std::min(smallest.twice, site.spin.value_or(spin).twice);
  for (Site& site : lattice.sites) {
    site.spin = site.spin.value_or(spin);
    if (site.levels > site.spin->twice) site.levels = 0;
    if (site.spin == smallest) site.spin.reset();
  }
  return {std::move(lattice), smallest};
}

std::string spin_list(const Model& model) {
  if (model.has_one_spin()) return model.spin.name();
  std::set<int> spins;
  for (const int twice : model.twice_spins()) spins.insert(twice);
  std::string text;
  for (const int twice : spins)
    text += (text.empty() ? "" : twice == *spins.rbegin() ? " and " : ", ") + Spin{twice}.name();
  return text;
}

LinearForm curie_weiss_temperature(const Model& model) {
  const auto casimir = [&](int site) { return (model.spin.is_symbolic() ? Spin{} : model.spin_of(site)).casimir(); };
  Rational total = 0;
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) total += casimir(site);
  LinearForm temperature;
  for (const Bond& bond : model.lattice.bonds) {
    const Surd weight{2 * casimir(bond.from) * casimir(bond.to) / (9 * total)};
    const Matrix matrix = bond_matrix(bond);
    for (int axis = 0; axis < 3; ++axis) add_form(temperature, weight, matrix[axis][axis]);
  }
  return temperature;
}

}  // namespace lcse
