#include "model/tensor.hpp"

#include <algorithm>

namespace lcse {
namespace {

/// Names sqrt(3) as the last variable, or removes its power if no term has it.
Series with_root3_if_needed(Series series) {
  std::vector<Polynomial*> all{&series.terms};
  for (auto& [name, terms] : series.components) all.push_back(&terms);
  const auto has_root = [](const Polynomial* terms) {
    return std::ranges::any_of(*terms, [](const auto& term) { return term.first.back() != 0; });
  };
  if (std::ranges::any_of(all, has_root)) {
    series.variables.push_back(root3_variable());
    return series;
  }
  for (Polynomial* terms : all) {
    Polynomial shorter;
    for (auto& [powers, coefficient] : *terms) {
      shorter.emplace_hint(shorter.end(), Powers(powers.begin(), powers.end() - 1), std::move(coefficient));
    }
    *terms = std::move(shorter);
  }
  return series;
}

}  // namespace

void add_without_squares(Polynomial& sum, const Polynomial& terms, const Rational& factor) {
  for (const auto& [powers, coefficient] : terms) {
    Powers lowered = powers;
    Rational raised = coefficient * factor;
    for (; lowered.back() >= 2; lowered.back() -= 2) raised *= 3;
    add_term(sum, lowered, raised);
  }
}

Polynomial g_polynomial(const LinearForm& entry, const Model& model, std::size_t leading) {
  Polynomial polynomial;
  for (const auto& [name, factor] : entry) {
    Powers powers(leading + model.lattice.g_names.size() + 1);
    if (name != no_name) powers[leading + name] = 1;
    add_term(polynomial, powers, factor.rational);
    powers.back() = 1;
    add_term(polynomial, powers, factor.root3);
  }
  return polynomial;
}

Series scalar_series(int order, const Polynomial& terms) {
  Series series{order};
  add_without_squares(series.terms, terms);
  return with_root3_if_needed(std::move(series));
}

Series tensor_series(int order, const Tensor& tensor, const Model& model) {
  Series series{order};
  for (int row = 0; row < 3; ++row) {
    add_without_squares(series.terms, tensor[row][row], Rational(1, 3));
    for (int column = row; column < 3; ++column) {
      Polynomial component;
      add_without_squares(component, tensor[row][column]);
      if (!component.empty()) series.components[entry_name(row, column)] = std::move(component);
    }
  }
  for (const std::string& name : model.lattice.g_names) series.variables.push_back({name, "a g factor"});
  return with_root3_if_needed(std::move(series));
}

}  // namespace lcse
