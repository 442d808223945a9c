// Pade approximants, thermodynamics and S(k), against closed forms.
#include <cmath>
#include <numbers>
#include <pugixml.hpp>

#include "catch.hpp"
#include "formats/lattice/library.hpp"
#include "formats/options/option_values.hpp"
#include "formats/options/series_options.hpp"
#include "models.hpp"
#include "report/eval_plot.hpp"
#include "report/eval_table.hpp"
#include "report/wording.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;
using Shape = WaveVectors::Shape;

namespace {

EvalRequest request_for(Quantity quantity, const Couplings& couplings, const Vector& temperatures) {
  EvalRequest request;
  request.quantity = quantity;
  request.couplings = couplings;
  request.temperatures = temperatures;
  return request;
}

EvalPoint point_of(const Results& results, Quantity quantity, const Couplings& couplings, double temperature) {
  return evaluate(request_for(quantity, couplings, {temperature}), results).points.front();
}

/// S(k) of the triangular lattice to first order: <Sz Sz> = -beta J / 16 on each bond.
Results triangular_correlators() {
  const Lattice lattice = builtin_lattice("triangular");
  Series structure{1, {}, {{0, 0, {0, 0}, {{{0}, Rational(1, 4)}}}}};
  for (const Bond& bond : lattice.bonds) {
    for (const int sign : {1, -1}) {
      structure.correlators.push_back({0, 0, {sign * bond.cell[0], sign * bond.cell[1]}, {{{1}, Rational(-1, 16)}}});
    }
  }
  return {{lattice, {}}, {}, {}, structure};
}

}  // namespace

TEST_CASE("the [2,2] approximant of the exponential has its known coefficients and poles") {
  const Pade pade({1, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0}, {2, 2});
  CHECK(pade.numerator[1] == Approx(0.5));
  CHECK(pade.denominator[2] == Approx(1 / 12.0));
  const Roots poles = roots_of(pade.denominator);
  REQUIRE(poles.size() == 2);
  CHECK(poles[0].real() == Approx(3));
  CHECK(std::abs(poles[1].imag()) == Approx(std::sqrt(3)));
}

TEST_CASE("singular systems give the function itself") {
  ScaledSeries rational{{}, 0, 1};
  ScaledSeries even{{}, 0, 1};
  for (int n = 0; n <= 12; ++n) {
    rational.coefficients.push_back(std::pow(-0.7, n));
    even.coefficients.push_back(n % 2 == 0 ? std::pow(-1, n / 2) / std::tgamma(n / 2 + 1) : 0);
  }
  CHECK(Resummation(rational, {}).at(0.1).value == Approx(1 / 8.0).epsilon(1e-9));
  CHECK(Resummation(rational, {}).trusted_temperature(1e-3) < 0.1);
  CHECK(Resummation(even, {}).at(1).value == Approx(std::exp(-1)).epsilon(1e-3));
  CHECK(Resummation(even, {}).at(1).spread > 0);
}

TEST_CASE("an approximant with a close zero and pole is defective, and one with a real pole is unsound past it") {
  ScaledSeries series{{1}, 0, 1};  // (1 - x / 2.005) / (1 - x / 2)
  for (int n = 1; n <= 2; ++n) series.coefficients.push_back(std::pow(0.5, n - 1) * (0.5 - 1 / 2.005));
  CHECK(Resummation(series, {{{1, 1}}, 0.01, {}}).approximants()[0].defective);
  const Approximant kept = Resummation(series, {{{1, 1}}, 0.001, {}}).approximants()[0];
  CHECK(kept.sound_at(1.5));
  CHECK_FALSE(kept.sound_at(2.1));
}

TEST_CASE("the susceptibility of a dimer is right for any spin and either sign") {
  const Spin spin{GENERATE(1, 2, 5)};
  const double coupling = GENERATE(3.0, -3.0);
  const double temperature = 3 * spin.casimir().get_d();
  const EvalPoint point = point_of(dimer_results(spin, 12), Quantity::susceptibility, {coupling}, temperature);
  CHECK(point.estimate.value == Approx(dimer_chi(spin, coupling, temperature)).epsilon(1e-4));
  CHECK(point.trusted());
}

TEST_CASE("the trusted temperature grows with the spin and the coupling") {
  const auto limit = [](int twice, double coupling) {
    return point_of(dimer_results({twice}, 10), Quantity::susceptibility, {coupling}, 1).trusted_above;
  };
  CHECK(limit(1, 10) == Approx(10 * limit(1, 1)));
  CHECK(limit(10, 1) > 5 * limit(1, 1));
}

TEST_CASE("the chain agrees with exact diagonalisation, and its quantities with each other") {
  const Results chain = published_results("chain", 12);
  const auto value = [&](Quantity quantity, double t) { return point_of(chain, quantity, {2}, t).estimate.value; };
  // A ring of 16 sites at T = J, from the spectrum in the HPhi gallery.
  CHECK(value(Quantity::energy, 2) == Approx(2 * -0.2046515).epsilon(1e-3));
  CHECK(value(Quantity::specific_heat, 2) == Approx(0.1886505).epsilon(1e-3));
  const double slope = (value(Quantity::entropy, 3.001) - value(Quantity::entropy, 2.999)) / 0.002;
  CHECK(3 * slope == Approx(value(Quantity::specific_heat, 3)).epsilon(1e-4));
  CHECK(value(Quantity::entropy, 1e5) == Approx(std::log(2)));
}

TEST_CASE("zero couplings give free spins, or the lattice that is left") {
  const EvalPoint free = point_of(paper_results(), Quantity::susceptibility, {0, 0}, 0.5);
  CHECK(free.estimate.value == 0.5);
  CHECK(free.estimate.spread == 0);
  CHECK(free.trusted());
  CHECK(point_of(published_results("square", 12), Quantity::specific_heat, {0}, 1).estimate.value == 0);
  CHECK(point_of(paper_results(), Quantity::susceptibility, {1, 0}, 1.5).estimate.value ==
        Approx(point_of(published_results("square", 12), Quantity::susceptibility, {1}, 1.5).estimate.value));
}

TEST_CASE("points below the range of the series are flagged, as is a ferromagnet below its transition") {
  const Evaluation square =
      evaluate(request_for(Quantity::susceptibility, {1}, {0.2, 2}), published_results("square", 12));
  CHECK_THAT(trust_warning(square), Contains("1 of 2 points"));
  CHECK_THAT(evaluation_text(square), Contains("NO"));
  const Results fcc = published_results("fcc", 12);  // orders at T = 2.01 |J|
  CHECK(point_of(fcc, Quantity::susceptibility, {-1}, 3).trusted());
  CHECK_FALSE(point_of(fcc, Quantity::susceptibility, {-1}, 1.9).trusted());
}

TEST_CASE("a missing series and an approximant that is too long are refused with the remedy") {
  CHECK_THROWS_MATCHES(point_of(paper_results(), Quantity::entropy, {1, 1}, 2), MissingSeries,
                       Catch::Matchers::Predicate<MissingSeries>([](const MissingSeries& missing) {
                         return with_remedy(missing).find("free_energy: 10") != std::string::npos;
                       }));
  CHECK_THROWS_WITH(point_of(paper_results(), Quantity::structure_factor, {1, 1}, 2), Contains("no structure_factor"));
  EvalRequest request = request_for(Quantity::susceptibility, {1, 1}, {2});
  request.pade.approximants = {{7, 6}};
  CHECK_THROWS_WITH(evaluate(request, paper_results()), Contains("within 12"));
}

TEST_CASE("S(k) of a dimer follows its closed form along a path, and peaks at pi") {
  EvalRequest request = request_for(Quantity::structure_factor, {1}, {0.8});
  request.wave_vectors = {Shape::path, {{0}, {5}}, true, 10};
  const Evaluation path = evaluate(request, dimer_results({}, 12));
  const double across = 0.8 * dimer_chi({}, 1, 0.8) - 0.25;
  REQUIRE(path.points.size() == 11);
  for (const EvalPoint& point : path.points) {
    CHECK(point.estimate.value == Approx(0.25 + across * std::cos(point.k[0])).epsilon(1e-5));
  }
  CHECK(path.peaks[0].k[0] == Approx(std::numbers::pi).epsilon(1e-3));
}

TEST_CASE("the triangular antiferromagnet peaks at the corner of the zone, and the ferromagnet at its centre") {
  const Vector corner = point_of(triangular_correlators(), Quantity::structure_factor, {1}, 20).k;
  CHECK(std::sqrt(dot(corner, corner)) == Approx(4 * std::numbers::pi / 3).epsilon(1e-3));
  CHECK(point_of(triangular_correlators(), Quantity::structure_factor, {-1}, 20).k == Vector{0, 0});
}

TEST_CASE("a spiral's peak is given in the first Brillouin zone") {
  // With the zigzag bonds at 2/5 of the chains' strength, the first order peaks where cos(k / 2) = -1/5.
  Results results = triangular_correlators();
  for (Correlator& correlator : results.structure_factor.value().correlators) {
    if (correlator.cell[1] != 0) correlator.terms = {{{1}, Rational(-1, 40)}};
  }
  const Vector peak = point_of(results, Quantity::structure_factor, {1}, 20).k;
  CHECK(peak[0] == Approx(2 * std::acos(-0.2)).epsilon(1e-3));
  CHECK(peak[1] == Approx(0).margin(1e-2));
}

TEST_CASE("a map can be laid through a peak that lies off the plane of x and y") {
  Results cubic{{builtin_lattice("simple-cubic"), {}}, {}, {}, {}};
  Series structure{1, {}, {{0, 0, {0, 0, 0}, {{{0}, Rational(1, 4)}}}}};
  for (const Bond& bond : cubic.model.lattice.bonds) {
    structure.correlators.push_back({0, 0, bond.cell, {{{1}, Rational(-1, 8)}}});  // both directions in one
  }
  cubic.structure_factor = structure;
  EvalRequest request = request_for(Quantity::structure_factor, {1}, {20});
  request.wave_vectors = {Shape::map, {}, false, 4};
  CHECK(evaluate(request, cubic).points.front().k[2] == 0);
  request.wave_vectors.through_peak = true;
  CHECK(std::abs(evaluate(request, cubic).points.front().k[2]) == Approx(std::numbers::pi).epsilon(1e-3));
}

TEST_CASE("an error is never shown as zero, nor a zero with a sign") {
  CHECK(with_error(6.174, 0.015, "+-") == "6.174 +- 0.015");
  CHECK(with_error(2.2, 1e-12, "+-") == "2.200000 +- 0.000001");
  CHECK(with_error(-1e-9, 0.07, "+-") == "0.00 +- 0.07");
}

TEST_CASE("every shape of evaluation draws as well-formed SVG, with names kept as text") {
  Results results = triangular_correlators();
  results.model.lattice.couplings = {"<J&>"};
  EvalRequest request = request_for(Quantity::structure_factor, {1}, {20, 30});
  request.wave_vectors = GENERATE(WaveVectors{Shape::points, {{0.5}}}, WaveVectors{Shape::path, {{0, 0}, {0.5, 0}}},
                                  WaveVectors{Shape::map, {}, false, 8});
  request.single_approximants = request.bare_series = true;
  const std::string svg = render_svg(plot_of(evaluate(request, results)));
  pugi::xml_document document;
  REQUIRE(document.load_string(svg.c_str()));
  CHECK_THAT(document.child("svg").child_value("title"), Contains("<J&> = 1"));
  CHECK_THAT(svg, !Contains("nan") && !Contains("inf"));
}

TEST_CASE("ranges include both ends and are refused when they make no sense") {
  CHECK(parse_sequence("temperature", "0.1:0.4:0.1") == Vector{0.1, 0.2, 0.3, 0.4});
  CHECK(parse_sequence("temperature", "3:1:1") == Vector{3, 2, 1});
  CHECK(parse_sequence("grid", "5:20:0.1").size() == 151);
  CHECK_THROWS_WITH(parse_sequence("temperature", "1:2:0"), Contains("larger step"));
  CHECK_THROWS_WITH(parse_sequence("temperature", "10K"),
                    Contains("--temperature: cannot read '10K'") && Contains("no units"));
}
