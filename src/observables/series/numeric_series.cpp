// Evaluates a polynomial order by order, with one multiplication for each monomial.
#include "observables/series/numeric_series.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "model/tensor.hpp"
#include "model/terms.hpp"
#include "support/invariant.hpp"

namespace lcse {
namespace {

/// sum += factor * terms. The last power is that of sqrt(3) if `with_root3`, and is then multiplied out.
void add_rounded(std::map<Powers, double>& sum, const Polynomial& terms, double factor, bool with_root3) {
  if (factor == 0) return;
  for (const auto& [powers, coefficient] : terms) {
    const double root = with_root3 && powers.back() != 0 ? std::numbers::sqrt3 : 1;
    sum[Powers(powers.begin(), powers.end() - (with_root3 ? 1 : 0))] += factor * root * coefficient.get_d();
  }
}

}  // namespace

EnergyScale::EnergyScale(const Model& model) : per_unit_(model.lattice.couplings.size(), 0.0) {
  std::set<Energy> distinct;
  const auto add = [&](const LinearForm& form, double size) {
    Energy energy;
    for (const auto& [name, factor] : form) {
      energy.emplace_back(name, size * factor.value());
      per_unit_[name] = std::max(per_unit_[name], std::abs(energy.back().second));
    }
    distinct.insert(energy);
  };
  const auto casimir = [&](int site) { return model.spin_of(site).casimir().get_d(); };
  for (const Bond& bond : model.lattice.bonds) {
    for (const auto& row : bond_matrix(bond)) {
      for (const LinearForm& entry : row) add(entry, std::sqrt(casimir(bond.from) * casimir(bond.to)) / 0.75);
    }
  }
  for (int site = 0; site < std::ssize(model.lattice.sites); ++site) {
    const Matrix matrix = model.lattice.sites[site].single_ion.value_or(Matrix{});
    const double size = (casimir(site) - 0.75) / 1.25;
    for (int axis = 0, next = 2; axis < 3; next = axis++) {
      LinearForm difference = matrix[axis][axis];
      add_form(difference, Surd{-1}, matrix[next][next]);
      add(difference, size);
      add(matrix[axis][next], 2 * size);
    }
    for (const auto& [which, form] : model.lattice.sites[site].stevens) {
      double largest = 0;
      for (const auto& row : stevens_matrix(which, model.spin_of(site).twice)) {
        for (const std::complex<double>& entry : row) largest = std::max(largest, std::abs(entry));
      }
      add(form, 2 * largest);
    }
  }
  energies_.assign(distinct.begin(), distinct.end());
}

double EnergyScale::operator()(const Couplings& couplings) const {
  double strongest = 0;
  for (const Energy& energy : energies_) {
    double sum = 0;
    for (const auto& [name, factor] : energy) sum += factor * couplings[name];
    strongest = std::max(strongest, std::abs(sum));
  }
  return strongest;
}

ScaledSeries EnergyScale::blank_series(const Couplings& couplings, const PadeOptions& options) const {
  ScaledSeries series;
  series.energy = (*this)(couplings);
  if (options.pair_unit && couplings[*options.pair_unit] != 0 && series.energy > 0) {
    series.pair_unit = std::abs(couplings[*options.pair_unit]) / series.energy;
  }
  return series;
}

NumericSeries::NumericSeries(const Polynomial& terms, int order)
    : order_(order), couplings_(terms.empty() ? 0 : static_cast<int>(terms.begin()->first.size())) {
  std::map<Powers, double> rounded;
  add_rounded(rounded, terms, 1, false);
  build_tree(rounded);
}

NumericSeries::NumericSeries(const Series& series, const Model& model, const FieldAxes& axes)
    : order_(series.order), couplings_(static_cast<int>(model.lattice.couplings.size())) {
  const bool with_root3 = !series.variables.empty() && series.variables.back() == root3_variable();
  std::map<Powers, double> rounded;
  if (axes.empty() || series.components.empty()) add_rounded(rounded, series.terms, 1, with_root3);
  for (const auto& [name, terms] : series.components) {
    double factor = 0;
    for (const auto& axis : axes)
      factor += axis.at(name[0] - 'x') * axis.at(name[1] - 'x') / static_cast<double>(axes.size());
    add_rounded(rounded, terms, name[0] == name[1] ? factor : 2 * factor, with_root3);  // xy stands for yx too
  }
  build_tree(rounded);
}

void NumericSeries::build_tree(const std::map<Powers, double>& terms) {
  // A monomial is written as the word of its factors, g first. Sorted words are the depth-first order of the tree.
  std::vector<std::pair<std::vector<int>, double>> words;
  for (const auto& [powers, coefficient] : terms) {
    std::vector<int> word;
    for (int i = couplings_; i < std::ssize(powers); ++i) word.insert(word.end(), powers[i], i);
    ensure(word.size() <= 2, "a susceptibility is quadratic in g");
    for (int i = 0; i < couplings_; ++i) word.insert(word.end(), powers[i], i);
    variables_ = powers.size();
    if (word.empty()) {
      constant_ = coefficient;
    } else if (order_of(powers, couplings_) <= order_) {
      words.emplace_back(std::move(word), coefficient);
    }
  }
  std::ranges::sort(words);
  std::vector<int> previous;
  for (const auto& [word, coefficient] : words) {
    const auto shared = static_cast<int>(std::ranges::mismatch(word, previous).in1 - word.begin());
    const auto g_factors = static_cast<int>(std::ranges::count_if(word, [&](int name) { return name >= couplings_; }));
    for (int depth = shared + 1; depth <= std::ssize(word); ++depth) {
      nodes_.push_back({0, static_cast<std::int16_t>(depth), static_cast<std::int16_t>(std::max(depth - g_factors, 0)),
                        word[depth - 1]});
    }
    nodes_.back().coefficient = coefficient;
    previous = word;
  }
}

Coefficients NumericSeries::at(const Couplings& couplings, double energy) const {
  ensure(couplings.size() >= variables_, "every variable of a series has a value");
  Couplings scaled = couplings;
  for (int i = 0; i < couplings_; ++i) scaled[i] = energy > 0 ? scaled[i] / energy : 0;
  Coefficients coefficients(order_ + 1, 0.0);
  coefficients[0] = constant_;
  std::array<double, limits::order + 3> monomials{1};
  for (const Node& node : nodes_) {
    monomials[node.depth] = monomials[node.depth - 1] * scaled[node.variable];
    coefficients[node.order] += node.coefficient * monomials[node.depth];
  }
  return coefficients;
}

}  // namespace lcse
