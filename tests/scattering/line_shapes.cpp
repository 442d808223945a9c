// Continued fractions and form factors.
#include <cmath>
#include <numbers>

#include "catch.hpp"
#include "observables/scattering/form_factor.hpp"
#include "resummation/continued_fraction.hpp"
#include "support/error.hpp"

namespace lcse::test {

TEST_CASE("the moments of a Gaussian give linear levels, and those the Gaussian") {
  Vector levels;
  for (const Coefficients& level : levels_from_moments({{2}, {2}, {6}, {30}, {210}})) levels.push_back(level.front());
  CHECK_THAT(levels, Catch::Matchers::Approx(Vector{1, 2, 3, 4}));
  const ContinuedFraction fraction(levels, 1);
  for (const double omega : {0.0, 0.7, -2.0, 4.0}) {
    CHECK(fraction(omega) == Approx(std::exp(-omega * omega / 2) / std::sqrt(2 * std::numbers::pi)).epsilon(1e-3));
  }
}

TEST_CASE("a pair of sharp lines has one level") {
  CHECK(levels_from_moments({{1}, {4}, {16}, {64}}) == std::vector<Coefficients>{{4}});
}

TEST_CASE("every form factor starts at 1 and falls") {
  for (const TabulatedIon& ion : tabulated_ions()) {
    CAPTURE(ion.element, ion.charge);
    const FormFactor j0{ion.j0};
    CHECK(j0(0) == Approx(1).margin(0.01));
    for (const double q : {0.0, 1.0, 2.0}) CHECK(j0(q + 1) < j0(q));
    CHECK(std::abs(j0(12)) < 0.25);
  }
}

TEST_CASE("a rare earth's orbital moment widens its form factor") {
  // Er3+ has 2 / g - 1 = 2/3. At s = 1/4, <j0> = 0.7371 and <j2> = 0.0955.
  CHECK(form_factor_of("Er3+")(std::numbers::pi) == Approx(0.7371 + 0.0955 * 2 / 3).margin(2e-4));
  CHECK(form_factor_of("Gd3+").orbital_share == 0);
  CHECK(form_factor_of("Cu2+").orbital_share == 0);
}

TEST_CASE("an ion has several spellings") {
  for (const char* name : {"Cu+2", "Cu2", "cu2+"}) CHECK(form_factor_of(name) == form_factor_of("Cu2+"));
  CHECK_FALSE(form_factor_of("Cu+") == form_factor_of("Cu2+"));
  CHECK_THROWS_AS(form_factor_of("Cu"), InputError);
}

}  // namespace lcse::test
