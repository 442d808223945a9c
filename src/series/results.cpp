#include "series/results.hpp"

namespace lcse {

Results at_spin(const Results& symbolic, Spin spin) {
  const Rational casimir = spin.casimir();
  const auto substitute = [&](Polynomial& terms) {
    Polynomial evaluated;
    for (auto [powers, coefficient] : terms) {
      for (int i = 0; i < powers.back(); ++i) coefficient *= casimir;
      add_term(evaluated, Powers(powers.begin(), powers.end() - 1), coefficient);
    }
    terms = std::move(evaluated);
  };
  Results results = symbolic;
  results.model.spin = spin;
  if (results.free_energy) substitute(results.free_energy->terms);
  if (results.susceptibility) substitute(results.susceptibility->terms);
  if (results.structure_factor) {
    std::vector<Correlator>& correlators = results.structure_factor->correlators;
    for (Correlator& correlator : correlators) substitute(correlator.terms);
    std::erase_if(correlators, [](const Correlator& correlator) { return correlator.terms.empty(); });
  }
  return results;
}

}  // namespace lcse
