// What all exports share: the convention, the list of series, and the order of terms.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/results.hpp"

namespace lcse::exports {

/// The Hamiltonian, and what the series are in.
std::string convention_of(const Model& model);

struct NamedSeries {
  const SeriesKind& kind;
  const Series& series;
};

std::string meaning_of(const SeriesKind& kind, const Series& series);

/// The series that the results have. Clusters are no power series, and only JSON holds them.
std::vector<NamedSeries> series_in(const Results& results);

/// What a site has beyond its position, in a job's words: {"spin", "1"}, {"single_ion", "{zz: D}"}, ...
std::vector<std::pair<std::string, std::string>> site_properties(const Site& site, const Model& model);

/// The spin of the model, or "mixed".
std::string spin_of(const Model& model);

struct Term {
  int order = 0;
  Powers powers;           ///< one for each coupling
  int spin_power = 0;      ///< of S(S+1), if the spin is symbolic
  Powers variable_powers;  ///< one for each of the series' other variables
  Rational coefficient;
};

/// By rising order.
std::vector<Term> terms_of(const Polynomial& polynomial, const Model& model);

}  // namespace lcse::exports
