#include "routes/field/variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/tensor.hpp"
#include "routes/field/free_spin.hpp"

namespace lcse::field {
namespace {

bool has_root(const std::optional<Matrix>& matrix) {
  if (!matrix) return false;
  const auto is_irrational = [](const auto& term) { return term.second.root3 != 0; };
  return std::ranges::any_of(*matrix, [&](const auto& row) {
    return std::ranges::any_of(row, [&](const LinearForm& form) { return std::ranges::any_of(form, is_irrational); });
  });
}

std::vector<int> distinct_spins(const Model& model) {
  std::set<int> spins;
  for (const int twice : model.twice_spins()) spins.insert(twice);
  return {spins.begin(), spins.end()};
}

}  // namespace

Variables::Variables(const Model& model)
    : spins_(distinct_spins(model)),
      place_of_t_(static_cast<int>(model.lattice.couplings.size())),
      has_root_(std::ranges::any_of(model.lattice.bonds, has_root, &Bond::matrix) ||
                std::ranges::any_of(model.lattice.sites, has_root, &Site::single_ion)),
      size_(place_of_t_ + static_cast<int>(list().size())) {}

std::vector<Variable> Variables::list() const {
  std::vector<Variable> variables{{"t", "tanh(beta h / 2)"}};
  for (const int twice : spins_) {
    if (twice == 1) continue;
    variables.push_back(
        {fmt::format("w{}", twice + 1),
         fmt::format("{0} cosh(beta h / 2)^{1} sinh(beta h / 2) / sinh({0} beta h / 2), which is 1 at h = 0", twice + 1,
                     twice)});
  }
  if (has_root_) variables.push_back(root3_variable());
  return variables;
}

int Variables::place_of_w(int twice_spin) const {
  return place_of_t_ + static_cast<int>(std::ranges::count_if(spins_, [&](int s) { return s > 1 && s <= twice_spin; }));
}

Polynomial Variables::number(const Rational& value) const {
  Polynomial terms;
  add_term(terms, Powers(size_), value);
  return terms;
}

Polynomial Variables::minus_beta_times(const LinearForm& form) const {
  Polynomial terms;
  for (const auto& [name, factor] : form) {
    Powers powers(size_);
    powers[name] = 1;
    add_term(terms, powers, -factor.rational);
    powers.back() += 1;
    add_term(terms, powers, -factor.root3);
  }
  return terms;
}

Polynomial Variables::in_t(const TanhPolynomial& weight) const {
  Polynomial terms;
  Powers powers(size_);
  for (std::size_t i = 0; i < weight.coefficients.size(); ++i) {
    powers[place_of_t_] = weight.power_at(i);
    add_term(terms, powers, Rational(weight.coefficients[i].to_mpz()));
  }
  return terms;
}

Polynomial Variables::inverse_q(int twice_spin, int power) const {
  if (twice_spin == 1) return number(1);
  Powers powers(size_);
  powers[place_of_w(twice_spin)] = power;
  mpz_class denominator = splitting_numerator(twice_spin, 0).coefficients.front().to_mpz();
  mpz_pow_ui(denominator.get_mpz_t(), denominator.get_mpz_t(), power);
  return {{powers, Rational(1, denominator)}};
}

Polynomial Variables::mean(int twice_spin) const {
  const TanhPolynomial numerator = TanhPolynomial::monomial(1) * splitting_numerator(twice_spin, 1);
  return product_of(in_t(numerator), inverse_q(twice_spin, 1), Rational(1, 2));
}

// d(t^a w^e) / dt = (a t^(a - 1) Q - e t^a Q') w^e / Q, and dt / d(beta h) = (1 - t^2) / 2.
Polynomial Variables::derivative(const Polynomial& terms) const {
  const auto by_t = [&](const Polynomial& polynomial) {
    Polynomial result;
    for (const auto& [powers, coefficient] : polynomial) {
      Powers lower = powers;
      --lower[place_of_t_];
      add_term(result, lower, coefficient * powers[place_of_t_]);
    }
    return result;
  };
  const int spin = spins_.front();
  const Polynomial q = in_t(splitting_numerator(spin, 0));
  Polynomial sum = product_of(by_t(terms), q);
  if (spin > 1) {
    Polynomial by_w;
    for (const auto& [powers, coefficient] : terms) add_term(by_w, powers, coefficient * powers[place_of_w(spin)]);
    add_product(sum, by_w, by_t(q), -1);
  }
  return product_of(sum, product_of(in_t({{Integer(1), Integer(-1)}}), inverse_q(spin, 1), Rational(1, 2)));
}

Polynomial Variables::reduced(const Polynomial& terms) const {
  if (!has_root_) return terms;
  Polynomial result;
  add_without_squares(result, terms);
  return result;
}

}  // namespace lcse::field
