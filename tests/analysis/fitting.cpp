// Fits of simulated curves, with options as a job gives them.
#include <cmath>
#include <nlohmann/json.hpp>

#include "catch.hpp"
#include "fit/requests.hpp"
#include "formats/options/option_values.hpp"
#include "models.hpp"
#include "support/constants.hpp"
#include "support/text.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;
using Json = nlohmann::json;
using Options = std::vector<std::string>;

namespace {

const std::string& paper_curve() {
  static const std::string bytes = read_bytes(LCSE_SOURCE_DIR "/jobs/cs2cubr4_simulated.csv", 1 << 20);
  return bytes;
}

Json fit(const Results& results, const std::string& data, const Options& options = {}) {
  return Fitted(results, {{"chi.csv", data}}, options).json;
}

Json paper_fit(Options options) {
  options.emplace_back("--t-min=10");
  return fit(paper_results(), paper_curve(), options);
}

double coupling(const Json& json, const char* name, int minimum = 0) {
  return json["minima"][minimum]["couplings"][name];
}
double best(const Json& json, const char* key) { return json["minima"][0][key]; }
std::string warnings(const Json& json) { return json["warnings"].dump(); }

std::string dimer_curve(Spin spin, double strength, double g, double noise = 0) {
  return simulated_file([&](double t) { return dimer_chi(spin, strength, t); }, g, noise);
}

std::string two_dimer_curve(double first, double second, double noise) {
  return simulated_file([&](double t) { return (dimer_chi({}, first, t) + dimer_chi({}, second, t)) / 2; }, 2.1, noise);
}

}  // namespace

TEST_CASE("the simulated Cs2CuBr4 curve gives its couplings, and the paper's second valley") {
  const Json json = paper_fit({});
  CHECK(json["points"] == 89);
  CHECK(json["t_min"] == 10);
  CHECK(coupling(json, "J1") == Approx(6.2).margin(0.05));
  CHECK(coupling(json, "J2") == Approx(14.8).margin(0.05));
  CHECK(best(json, "g") == Approx(2.09).margin(0.005));
  REQUIRE(json["minima"].size() >= 2);
  CHECK(coupling(json, "J1", 1) == Approx(11.8).margin(0.2));
  CHECK(coupling(json, "J2", 1) == Approx(4.0).margin(0.2));
  CHECK(best(json, "t_cw") == Approx(coupling(json, "J1") + coupling(json, "J2") / 2));
  CHECK(json["minima"][0]["series_errors"]["couplings"]["J1"] > 0);
  CHECK(json["minima"][0]["correlations"][0][1] < -0.5);
  CHECK(json["minima"][0]["couplings_mev"]["J2"] == Approx(0.08617333 * coupling(json, "J2")));
  CHECK(json["minima"][0]["couplings_per_cm"]["J2"] == Approx(0.6950348 * coupling(json, "J2")));
  CHECK(constants::curie_unit == Approx(0.375148).epsilon(1e-6));
}

TEST_CASE("without options the fit leaves out the temperatures that the series cannot reach") {
  const Json json = fit(paper_results(), paper_curve());
  CHECK(json["t_min"] > 5);
  CHECK(json["t_min"] < 16);
  CHECK(coupling(json, "J1") == Approx(6.1).margin(0.15));
  CHECK(coupling(json, "J2") == Approx(14.9).margin(0.15));
  CHECK(json["curie_weiss"]["t_cw"] == Approx(13.55).margin(2));
  CHECK_THAT(warnings(fit(paper_results(), paper_curve(), {"--t-min=4"})), Contains("raise the lowest temperature"));
}

TEST_CASE("the number of threads changes nothing") { CHECK(paper_fit({"--threads=1"}) == paper_fit({"--threads=3"})); }

TEST_CASE("noisy curves of any spin and sign give their coupling within its error") {
  const Spin spin{GENERATE(1, 3, 7)};
  const double strength = GENERATE(40.0, -25.0) / spin.casimir().get_d();
  const Json json = fit(dimer_results(spin, 10), dimer_curve(spin, strength, 2.05, 0.003));
  const double error = json["minima"][0]["errors"]["couplings"]["J1"];
  CHECK(error < 0.03 * std::abs(strength));
  CHECK(coupling(json, "J1") == Approx(strength).margin(3 * error));
  CHECK(best(json, "g") == Approx(2.05).margin(0.015));
}

TEST_CASE("a coupling far above the highest temperature is found") {
  CHECK(coupling(fit(dimer_results({}, 12), dimer_curve({}, 500, 2, 0.003)), "J1") == Approx(500).epsilon(0.02));
}

TEST_CASE("couplings that can be exchanged are reported once, strongest first") {
  const std::string data = two_dimer_curve(-12, 40, 0.001);
  const Json json = fit(two_dimer_results(12), data);
  CHECK(coupling(json, "J1") == Approx(40).epsilon(0.02));
  CHECK(json["minima"][0]["equivalent"][0]["J2"] == coupling(json, "J1"));
  CHECK(coupling(fit(two_dimer_results(12), data, {"--bound=J1=:0"}), "J2") == Approx(40).epsilon(0.02));
}

TEST_CASE("couplings that the data cannot fix get a warning") {
  const std::string data = two_dimer_curve(10, 4, 0.01);
  CHECK_THAT(warnings(fit(two_dimer_results(12), data, {"--t-min=60"})), Contains("do not fix J1"));
  CHECK(warnings(fit(two_dimer_results(12), data)) == "[]");
}

TEST_CASE("couplings can be fixed, tied and bounded, and g fixed") {
  const Json fixed = paper_fit({"--fix=J1=6.1", "--fix=g=2.09"});
  CHECK(coupling(fixed, "J1") == 6.1);
  CHECK(best(fixed, "g") == Approx(2.09).epsilon(1e-12));
  CHECK(coupling(fixed, "J2") == Approx(14.9).margin(0.05));
  CHECK(fixed["parameters"] == Json{"J2"});
  CHECK(paper_fit({"--fix=J1=6.1", "--g=2.09"}) == fixed);
  const Json tied = paper_fit({"--tie=J1=0.41*J2"});
  CHECK(coupling(tied, "J1") == Approx(0.41 * coupling(tied, "J2")));
  CHECK(coupling(tied, "J2") == Approx(14.9).margin(0.1));
  CHECK(coupling(paper_fit({"--bound=J2=0:8"}), "J1") == Approx(11.8).margin(0.2));
  CHECK_THAT(warnings(paper_fit({"--fix=J2=0"})), Contains("no cold points confirm it"));
  const Json pressed = paper_fit({"--bound=J1=0:5", "--systematic=0.2", "--fix=tail=0,chi0=0"});
  CHECK(coupling(pressed, "J1") == Approx(5));
  CHECK(coupling(pressed, "J2") ==
        Approx(coupling(paper_fit({"--fix=J1=5,tail=0,chi0=0", "--systematic=0.2"}), "J2")).epsilon(1e-3));
  CHECK_THAT(warnings(pressed), Contains("J1 has stopped at its bound"));
  CHECK(best(paper_fit({"--fix=T_CW=13"}), "t_cw") == Approx(13));
}

TEST_CASE("conditions take energies with units") {
  CHECK(coupling(paper_fit({"--fix=J1=0.5meV"}), "J1") == Approx(5.80226));
  CHECK(coupling(paper_fit({"--bound=J1=0:3/cm"}), "J1") == Approx(3 * 1.438777));
  const Json tied = paper_fit({"--tie=J2=J1 + 6 1/cm"});
  CHECK(coupling(tied, "J2") - coupling(tied, "J1") == Approx(6 * 1.438777));
}

TEST_CASE("a mean field stands in for couplings that the model lacks") {
  const auto chi = [](double t) { return 1 / (1 / dimer_chi({}, 20, t) + 6); };
  const Fitted with(dimer_results({}, 14), {{"chi.csv", simulated_file(chi, 2.1, 0.0005)}}, {"--mean-field"});
  CHECK(with.pull("J1", 20) < 3);
  CHECK(with.pull("zJ", 6) < 3);
  CHECK(with.error("zJ") < 1);
  CHECK(with.best()["t_cw"] == Approx((20 + 6) / 4.0).epsilon(0.03));
}

TEST_CASE("a constant and a Curie tail are recovered, whether asked for or not") {
  constexpr double unit = 4 * 0.375148;
  const std::string data = simulated_file([](double t) { return dimer_chi({}, 60, t) + (0.02 / t - 3e-4) / unit; }, 2);
  const Json json = fit(dimer_results({}, 12), data, {"--constant", "--curie-tail"});
  CHECK(coupling(json, "J1") == Approx(60).epsilon(0.005));
  CHECK(best(json, "chi0") == Approx(-3e-4).epsilon(0.03));
  CHECK(best(json, "tail") == Approx(0.02).epsilon(0.03));
  CHECK(coupling(fit(dimer_results({}, 12), data), "J1") == Approx(60).epsilon(0.005));
}

TEST_CASE("a small constant is fitted, and pointed out if it is switched off") {
  const std::string data = simulated_file([](double t) { return dimer_chi({}, 20, t) - 2e-5; }, 2, 0.001);
  CHECK_THAT(warnings(fit(dimer_results({}, 12), data, {"--fix=chi0=0"})),
             Contains("a constant, but chi0 is held at 0") && !Contains("Curie tail"));
  const Json json = fit(dimer_results({}, 12), data);
  CHECK(json["parameters"] == Json{"J1", "g", "chi0"});
  CHECK(warnings(json) == "[]");
}

TEST_CASE("error bars as weights discount a bad point, and without them it is left out") {
  std::string data = "T (K),chi (emu/mol),error (emu/mol)\n";
  for (int t = 10; t <= 100; t += 5) {
    const double chi = 4 * 0.375148 * dimer_chi({}, 20, t);
    data += std::to_string(t) + ',' + Json(t == 50 ? 1.1 * chi : chi).dump() + (t == 50 ? ",0.01\n" : ",0.00001\n");
  }
  CHECK(coupling(fit(dimer_results({}, 12), data, {"--weights=errors"}), "J1") == Approx(20).epsilon(1e-3));
  const Json unweighted = fit(dimer_results({}, 12), data, {"--t-min=10"});
  CHECK(coupling(unweighted, "J1") == Approx(20).epsilon(1e-3));
  CHECK(unweighted["points"] == 18);
  CHECK_THAT(warnings(unweighted), Contains("the point at 50 lies far off the rest; try --exclude"));
}

TEST_CASE("the weights follow the noise in the data") {
  CHECK(fit(dimer_results({}, 10), dimer_curve({}, -8, 2, 0.005))["weights"] == "relative");
  const auto with_ripple = [](double t) { return dimer_chi({}, -8, t) + 1e-5 * std::sin(1e4 * t); };
  CHECK(fit(dimer_results({}, 10), simulated_file(with_ripple, 2))["weights"] == "equal");
}

TEST_CASE("an implausible g names the likely mistake") {
  const Json json = fit(dimer_results({}, 12), dimer_curve({}, 20, 2.1 * std::sqrt(2)));
  CHECK_THAT(warnings(json), Contains("--spins-per-formula"));
}

TEST_CASE("a symbolic series takes its spin from the options") {
  // chi / beta = X / 3 - X^2 beta J / 9 - X^2 (beta J)^2 / 36 + ... for a dimer, with X = S(S+1)
  Results symbolic = dimer_results({3}, 2);
  const Json expected = fit(symbolic, dimer_curve({3}, 1, 2), {"--t-min=50"});
  symbolic.model.spin = Spin::symbolic();
  symbolic.structure_factor.reset();
  symbolic.susceptibility = {2, {{{0, 1}, Rational(1, 3)}, {{1, 2}, Rational(-1, 9)}, {{2, 2}, Rational(-1, 36)}}};
  CHECK(fit(symbolic, dimer_curve({3}, 1, 2), {"--t-min=50", "--spin=3/2"}) == expected);
  CHECK_THROWS_WITH(fit(symbolic, paper_curve()), Contains("--spin"));
}

TEST_CASE("the paper's grid has both valleys, and a column for each approximant") {
  const Options options{"--t-min=10", "--grid=J1=1:15:0.5,T_CW=11:16:0.1", "--approximants=12", "--weights=equal",
                        "--landscape=grid.csv"};
  const FitOutput output = compute_fit(request_for({{"chi.csv", paper_curve()}}, options), paper_results());
  const std::vector<std::string> lines = split_at(output.landscape, '\n');
  CHECK(lines.size() == 29 * 51 + 2);
  CHECK_THAT(lines[0], Catch::StartsWith("J1,T_CW,J2,median,") && Catch::EndsWith("pade_11_1,pade_12_0"));
  CHECK(split_at(lines[1], ',').size() == 9 + 13);
  const Json valleys = Json::parse(output.json)["grid_valleys"];
  for (const double j1 : {6.1, 11.8}) {
    CHECK(std::ranges::any_of(valleys,
                              [&](const Json& one) { return one["couplings"]["J1"] == Approx(j1).margin(0.7); }));
  }
}

TEST_CASE("the report stands alone and keeps users' text as text") {
  Results results = dimer_results({}, 10);
  results.model.lattice.couplings = {"=<b>"};
  const FitOutput output = compute_fit(request_for({{"<script>.csv", dimer_curve({}, 20, 2, 0.003)}},
                                                   {"--report=a.html", "--plot=a.svg", "--landscape=a.csv"}),
                                       results);
  CHECK_THAT(output.report, Contains("Residual landscape") && Contains("for minimum 1") && Contains("&#60;script"));
  CHECK_THAT(output.report + output.plot,
             !Contains("<script") && !Contains("<b>") && !Contains("href") && !Contains("src="));
  CHECK_THAT(output.landscape, Catch::StartsWith("'=<b>,g,"));
  CHECK_THAT(output.text, Contains("H = =<b> sum S_i.S_j") && Contains("-2J"));
}

TEST_CASE("mistakes in the options show before any series is computed") {
  const auto [options, message] = GENERATE(table<Options, std::string>({
      {{"--fix=J1=3parsec"}, "1.13meV"},
      {{"--plot=a.jpg"}, ".pdf"},
      {{"--fix=J3=1"}, "'J3' is not one of J1, J2"},
      {{"--fix=J1=1", "--fix=J1=2"}, "decide J1 already"},
      {{"--tie=J2=J1*J1"}, "not linear"},
      {{"--fix=J1=1", "--bound=J1=2:3"}, "loosen one"},
      {{"--t-min=290"}, "widen the range (--t-min, --t-max)"},
      {{"--t-min=20", "--t-max=10"}, "below --t-max"},
      {{"--weights=errors"}, "no error bars"},
      {{"--grid=J1=1:2"}, "two axes"},
      {{"--spin=1"}, "for spin 1/2"},
      {{"--report=no/such/folder.html"}, "no folder"},
  }));
  CHECK_THROWS_WITH(
      check_fit(request_for({{"chi.csv", paper_curve()}}, options), paper_results().model, orders_of(paper_results())),
      Contains(message));
}
