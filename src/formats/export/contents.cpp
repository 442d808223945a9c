#include "formats/export/contents.hpp"

#include <algorithm>

namespace lcse::exports {

std::vector<LabelledSeries> scalar_series(const Results& results) {
  std::vector<LabelledSeries> all;
  if (results.free_energy) all.push_back({{"free_energy", "-beta F / N - ln(2S+1)"}, *results.free_energy});
  if (results.susceptibility) {
    all.push_back({{"susceptibility", "chi / beta = (1/N) sum over i, j of <Sz_i Sz_j>"}, *results.susceptibility});
  }
  return all;
}

std::vector<Term> terms_of(const Polynomial& polynomial, const Model& model) {
  const int couplings = static_cast<int>(model.lattice.couplings.size());
  std::vector<Term> terms;
  terms.reserve(polynomial.size());
  for (const auto& [powers, coefficient] : polynomial) {
    terms.push_back({order_of(powers, couplings), Powers(powers.begin(), powers.begin() + couplings),
                     model.spin.is_symbolic() ? powers.back() : 0, coefficient});
  }
  std::ranges::stable_sort(terms, {}, &Term::order);
  return terms;
}

}  // namespace lcse::exports
