// Evaluates a polynomial order by order, with one multiplication for each monomial.
#include "analysis/numeric_series.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace lcse {

EnergyScale::EnergyScale(const Model& model) : per_unit_(model.lattice.couplings.size(), 0.0) {
  const double spin_factor = model.spin.casimir().get_d() / 0.75;
  for (const Bond& bond : model.lattice.bonds) {
    per_unit_[bond.coupling] = std::max(per_unit_[bond.coupling], spin_factor * std::abs(bond.ratio.get_d()));
  }
}

double EnergyScale::operator()(const Couplings& couplings) const {
  double energy = 0;
  for (std::size_t i = 0; i < couplings.size(); ++i) energy = std::max(energy, per_unit_[i] * std::abs(couplings[i]));
  return energy;
}

ScaledSeries EnergyScale::blank_series(const Couplings& couplings, const PadeOptions& options) const {
  ScaledSeries series;
  series.energy = (*this)(couplings);
  if (options.pair_unit && couplings[*options.pair_unit] != 0 && series.energy > 0) {
    series.pair_unit = std::abs(couplings[*options.pair_unit]) / series.energy;
  }
  return series;
}

NumericSeries::NumericSeries(const Polynomial& terms, int order) : order_(order) {
  // A monomial is written as the word of its factors. Sorted words are the depth-first order of the tree.
  std::vector<std::pair<std::vector<int>, double>> words;
  for (const auto& [powers, coefficient] : terms) {
    std::vector<int> word;
    for (int i = 0; i < std::ssize(powers); ++i) word.insert(word.end(), powers[i], i);
    if (word.empty()) {
      constant_ = coefficient.get_d();
    } else if (std::ssize(word) <= order) {
      words.emplace_back(std::move(word), coefficient.get_d());
    }
  }
  std::ranges::sort(words);
  std::vector<int> previous;
  for (const auto& [word, coefficient] : words) {
    const auto shared = static_cast<int>(std::ranges::mismatch(word, previous).in1 - word.begin());
    for (int depth = shared; depth < std::ssize(word); ++depth) nodes_.push_back({0, depth + 1, word[depth]});
    nodes_.back().coefficient = coefficient;
    previous = word;
  }
}

Coefficients NumericSeries::at(const Couplings& couplings, double energy) const {
  Couplings scaled = couplings;
  for (double& coupling : scaled) coupling = energy > 0 ? coupling / energy : 0;
  Coefficients coefficients(order_ + 1, 0.0);
  coefficients[0] = constant_;
  std::array<double, limits::order + 1> monomials{1};
  for (const Node& node : nodes_) {
    monomials[node.order] = monomials[node.order - 1] * scaled[node.coupling];
    coefficients[node.order] += node.coefficient * monomials[node.order];
  }
  return coefficients;
}

}  // namespace lcse
