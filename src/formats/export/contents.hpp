// What all exports share: the convention, the meaning of each series, and the order of terms.
#pragma once

#include <string_view>
#include <vector>

#include "model/results.hpp"

namespace lcse::exports {

inline constexpr std::string_view convention =
    "H = sum over bonds of J S_i.S_j, each bond once, J > 0 antiferromagnetic. "
    "Every series is per site, in powers of beta J for each coupling.";

struct Label {
  std::string_view name;
  std::string_view meaning;
};

inline constexpr Label structure_factor_label{"structure_factor",
                                              "every non-zero <Sz_from Sz_to> at equal times; S(k) = sum of correlator "
                                              "* cos(k.(r_to - r_from)) / sites per cell"};

struct LabelledSeries {
  Label label;
  const Series& series;
};

/// The free energy and the susceptibility, as far as the results have them.
std::vector<LabelledSeries> scalar_series(const Results& results);

struct Term {
  int order = 0;
  Powers powers;       ///< one for each coupling
  int spin_power = 0;  ///< of S(S+1), if the spin is symbolic
  Rational coefficient;
};

/// By rising order.
std::vector<Term> terms_of(const Polynomial& polynomial, const Model& model);

}  // namespace lcse::exports
