// Curves with the faults of real ones, each of which once gave a confident wrong answer. Their g is 2.1.

#include <cmath>

#include "catch.hpp"
#include "fit/curves/noise.hpp"
#include "magnets.hpp"
#include "requests.hpp"
#include "support/text.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

std::vector<TextFile> blemished(const std::string& name) {
  return {{name, read_bytes(LCSE_SOURCE_DIR "/tests/data/blemished/" + name, 1 << 20)}};
}

const Results& chain() { return chi_series("chain", "1/2", 12); }
const Results& dimer() { return chi_series("dimer", "1/2", 20); }

}  // namespace

TEST_CASE("a Curie tail and a constant are found without being asked for") {
  const Fitted fit(chain(), blemished(GENERATE("tail_chain100.csv", "tail_chain100_noisy.csv")), {"--systematic=0"});
  CHECK(fit.pull("J1", 100) < 2.5);
  CHECK(fit.error("J1") < 1.5);
  CHECK(fit.pull("tail", 0.004) < 2.5);
  CHECK(fit.pull("chi0", -1e-4) < 3);
  CHECK_THAT(fit.notes(), Contains("need a constant and a Curie tail"));
  CHECK(fit.warnings() == "[]");
}

TEST_CASE("asking for one background does not switch off the other, and holding it at zero does") {
  CHECK(Fitted(chain(), blemished("tail_chain100.csv"), {"--constant"}).pull("J1", 100) < 2.5);
  const Fitted held(chain(), blemished("tail_chain100.csv"), {"--fix=tail=0,chi0=0"});
  CHECK(held.json["parameters"] == nlohmann::json{"J1", "g"});
  CHECK_THAT(held.warnings(), Contains("is held at 0") && !Contains("--fix"));
}

TEST_CASE("a tail at its bound does not shrink the error of the coupling") {
  std::vector<TextFile> files = blemished("tail_at_bound.csv");
  const Flags flags{"--order=8", "--constant", "--curie-tail"};
  CHECK(Fitted(chain(), files, flags).pull("J1", 100) < 2.5);
  // Without the cold points only the hot ones can tell, and poorly. A bound just past their answer stops the tail.
  files[0].text.erase(files[0].text.find("\n2,"), files[0].text.find("\n40,") - files[0].text.find("\n2,"));
  const Fitted free(chain(), files, {"--order=8", "--constant", "--bound=tail=-1:1"});
  const double bound = free.value("tail") + free.error("tail");
  const Fitted stopped(chain(), files, {"--order=8", "--constant", "--bound=tail=" + std::to_string(bound) + ":"});
  CHECK(stopped.value("tail") == Approx(bound).margin(1e-6));
  CHECK(stopped.error("J1") > 0.7 * free.error("J1"));
}

TEST_CASE("a flat curve gives its coupling, or the advice to fix g, and never an option that was given") {
  const Fitted fit(chain(), blemished("chain400.csv"), {"--constant", "--curie-tail"});
  CHECK(fit.pull("J1", 400) < 2.5);
  CHECK(fit.value("g") == Approx(2.1).margin(0.5));
  CHECK_THAT(fit.warnings(), !Contains("--constant") && !Contains("--curie-tail"));
  const Fitted with_g(chain(), blemished("chain400.csv"), {"--g=2.1"});
  CHECK(with_g.pull("J1", 400) < 2.5);
  CHECK(with_g.error("J1") < fit.error("J1"));
}

TEST_CASE("the range does not run away to a handful of points") {
  const Fitted in_field(dimer(), blemished("runaway_range.csv"));
  CHECK(in_field.json["points"] > 30);
  CHECK(in_field.pull("J1", 4) < 2.5);
  const Results& layer = series_of(
      "lattice: {vectors: [[1, 0], [0, 1.6]], sites: {A: [0, 0]}, bonds: [{coupling: J1, from: A, to: A, cell: [1, 0]},"
      " {coupling: J2, from: A, to: A, cell: [0, 1]}]}\nspin: 2",
      {.susceptibility = 10});
  const Fitted with_tail(layer, blemished("runaway_tail.csv"), {"--curie-tail"});  // g = 1.98
  CHECK(with_tail.json["points"] > 35);
  CHECK(with_tail.pull("J1", 12) < 3);
  CHECK(with_tail.pull("J2", -1) < 3);
}

TEST_CASE("data below the reach of the series are named as such, before anything else") {
  const Fitted fit(chain(), blemished("too_cold.csv"));
  CHECK_THAT(fit.json["warnings"][0].get<std::string>(), Contains("out of the series' reach"));
}

TEST_CASE("the fit stops above a kink") {
  const Fitted cubic(chi_series("simple-cubic", "5/2", 10), blemished("neel_s52.csv"));
  CHECK(cubic.json["t_min"] > 49.5);
  CHECK(cubic.pull("J1", 4) < 3);
  const Fitted bent(chain(), blemished("neel_chain.csv"));
  CHECK(bent.json["t_min"] > 36);
  CHECK(bent.pull("J1", 50) < 2.5);
  CHECK_THAT(bent.notes(), Contains("residuals turn systematic"));  // the noise hides the kink itself
  CHECK_THAT(cubic.notes(), Contains("kink"));
  CHECK_THAT(Fitted(chi_series("simple-cubic", "5/2", 10), blemished("neel_s52.csv"), {"--t-min=46"}).warnings(),
             Contains("kink") && !Contains("--t-min"));
}

TEST_CASE("points that the field saturates are left out with a word, unless the series has the field") {
  const auto [name, coupling] =
      GENERATE(table<std::string, double>({{"saturation_1T.csv", -6}, {"saturation_5T.csv", 2}}));
  const Fitted fit(dimer(), blemished(name));
  CHECK(fit.pull("J1", coupling) < 2.5);
  CHECK(fit.json["t_min"] > 4);
  CHECK_THAT(fit.notes(), Contains("saturates"));
  const Fitted exact(series_of("lattice: dimer", {.susceptibility = 14, .field = 14}), blemished(name),
                     {"--systematic=0", "--fix=tail=0,chi0=0"});
  CHECK(exact.json["points"] > 70);
  CHECK(exact.pull("J1", coupling) < 2.5);
  CHECK(exact.error("J1") < 0.005 * std::abs(coupling));
}

TEST_CASE("the picture of a ferromagnet shows the cold points too, on a logarithmic axis") {
  const FitOutput output =
      compute_fit(request_for(blemished("ferromagnet.csv"), {"--plot=a.svg"}), chi_series("simple-cubic", "1/2", 10));
  // chi reaches 3.8 emu/mol in the ordered state. A linear axis would hide the fitted range, and have a tick at 3.
  CHECK_THAT(output.plot.substr(0, output.plot.find("Residuals")), !Contains("outside") && !Contains(">3<"));
  CHECK_THAT(output.plot, Contains("Inverse susceptibility") && !Contains("ferromagnet.csv"));
}

TEST_CASE("a transition among the first few points does not send the coupling far above the data") {
  const Dimer pair{Spin{1}, 7};
  const auto chi = [&](double t) {
    return 1.83 * (t > 7.9 ? pair.susceptibility(t) : pair.susceptibility(7.9) * (2 + std::pow(t / 7.9, 3)) / 3);
  };
  std::vector<double> temperatures;
  for (int t = 2; t <= 300; t += 2) temperatures.push_back(t);
  Dice dice(GENERATE(1, 2));
  const Fitted fit(dimer(), {{"chi.csv", "T (K),chi (emu/mol)\n" + noisy_rows(temperatures, chi, 3e-4, dice)}},
                   {"--order=12"});
  CHECK(fit.value("J1") == Approx(7).margin(0.2));
  CHECK(fit.json["t_min"] < 20);
}

TEST_CASE("relative noise on a short curve is seldom taken for noise of one size, nor the other way round") {
  const bool relative = GENERATE(true, false);
  Dice dice(1);
  int mistakes = 0;
  for (int trial = 0; trial < 400; ++trial) {
    Samples samples;
    for (int t = 5; t <= 300; t += 5) {
      const double chi = 1.0 / (t + 4);
      samples.push_back({1.0 * t, chi + 0.005 * dice.gaussian() * (relative ? chi : 0.006)});
    }
    Curve curve{"", "", 0, CurveKind::susceptibility, samples};
    set_weights(curve);
    mistakes += (curve.weighting == Weighting::relative) != relative ? 1 : 0;
  }
  CHECK(mistakes < (relative ? 16 : 140));
}
