#include "formats/export/contents.hpp"

#include <algorithm>

namespace lcse::exports {

std::string convention_of(const Model& model) {
  std::string text = "H = sum over bonds of J S_i.S_j, each bond once, J > 0 antiferromagnetic. ";
  if (!model.is_isotropic()) {
    text += "A bond with a matrix M has the term S_from.M.S_to instead, and a single-ion matrix D adds S.D.S. ";
  }
  if (model.has_linear()) text += "A site's linear term v adds v.S. ";
  if (model.has_crystal_field()) text += "A crystal field adds the sum of Bkq Okq, with Hutchings' Stevens operators. ";
  if (!model.is_heisenberg()) text += "The moment of a site is g.S, and ln(2S+1) is the mean over the sites. ";
  return text + "Every series is per site, in powers of beta J for each coupling.";
}

std::string meaning_of(const SeriesKind& kind, const Series& series) {
  if (series.components.empty()) return kind.meaning;
  return "chi_ab / beta, the Kubo response of the moment g.S per site. The terms without axes are the powder average "
         "(xx + yy + zz) / 3. The tensor is symmetric, and a component that is left out is 0";
}

std::vector<NamedSeries> series_in(const Results& results) {
  std::vector<NamedSeries> all;
  for (const SeriesKind& kind : series_kinds) {
    if (kind.series == &Results::clusters) continue;
    if (const std::optional<Series>& series = results.*kind.series) all.push_back({kind, *series});
  }
  return all;
}

std::vector<std::pair<std::string, std::string>> site_properties(const Site& site, const Model& model) {
  std::vector<std::pair<std::string, std::string>> properties;
  const Lattice& lattice = model.lattice;
  if (!model.has_one_spin()) properties.emplace_back("spin", site.spin.value_or(model.spin).name());
  if (site.single_ion) properties.emplace_back("single_ion", to_text(*site.single_ion, lattice.couplings));
  for (const auto& [key, terms] :
       {std::pair("linear", linear_part(site.stevens)), std::pair("crystal_field", crystal_field_part(site.stevens))}) {
    if (!terms.empty()) properties.emplace_back(key, to_text(terms, lattice.couplings));
  }
  if (site.levels > 0) properties.emplace_back("levels", std::to_string(site.levels));
  if (site.g) properties.emplace_back("g", to_text(*site.g, lattice.g_names));
  if (!site.ion.empty()) properties.emplace_back("ion", site.ion);
  return properties;
}

std::string spin_of(const Model& model) { return model.has_one_spin() ? model.spin.name() : "mixed"; }

std::vector<Term> terms_of(const Polynomial& polynomial, const Model& model) {
  const int couplings = static_cast<int>(model.lattice.couplings.size());
  const int spin_powers = model.spin.is_symbolic() ? 1 : 0;
  std::vector<Term> terms;
  terms.reserve(polynomial.size());
  for (const auto& [powers, coefficient] : polynomial) {
    terms.push_back({order_of(powers, couplings), Powers(powers.begin(), powers.begin() + couplings),
                     spin_powers > 0 ? powers[couplings] : 0,
                     Powers(powers.begin() + couplings + spin_powers, powers.end()), coefficient});
  }
  std::ranges::stable_sort(terms, {}, &Term::order);
  return terms;
}

}  // namespace lcse::exports
