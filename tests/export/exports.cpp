// The three exports of small results that are written out here.
#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "catch.hpp"
#include "formats/export/export.hpp"

using namespace lcse;
using Catch::Contains;
using nlohmann::json;

namespace {

/// The alternating chain to first order, and its free energy to second.
Results chain() {
  const Lattice lattice{{{2}}, {{"A", {0}}, {"B", {0.75}}}, {"J1", "J2"}, {{0, 1, {0}, 0}, {1, 0, {1}, 1}}};
  const Polynomial on_site{{{0, 0}, Rational(1, 4)}};
  const Polynomial strong{{{1, 0}, Rational(-1, 16)}};
  const Polynomial weak{{{0, 1}, Rational(-1, 16)}};
  return {{lattice, Spin{}},
          Series{2, {{{0, 2}, Rational(3, 64)}, {{2, 0}, Rational(3, 64)}}},
          Series{1, {{{0, 0}, Rational(1, 4)}, {{0, 1}, Rational(-1, 16)}, {{1, 0}, Rational(-1, 16)}}},
          Series{1,
                 {},
                 {{0, 0, {0}, on_site},
                  {0, 1, {-1}, weak},
                  {0, 1, {0}, strong},
                  {1, 0, {0}, strong},
                  {1, 0, {1}, weak},
                  {1, 1, {0}, on_site}}}};
}

/// The susceptibility of a dimer to first order, for any spin.
Results symbolic_dimer() {
  const Lattice lattice{{}, {{"A", {0}}, {"B", {1}}}, {"J"}, {{0, 1, {}, 0}}};
  return {{lattice, Spin::symbolic()}, {}, Series{1, {{{0, 1}, Rational(1, 3)}, {{1, 2}, Rational(-1, 9)}}}, {}};
}

/// Spins 1/2 and 1 with an Ising bond, to first order. The second has g = gc along z and 0 across.
Results unlike_dimer() {
  Lattice lattice{{}, {{"A", {0}}, {"B", {1}, Spin{2}}}, {"K"}, {{0, 1, {}, 0}}, {"gc"}};
  lattice.bonds[0].matrix.emplace()[2][2] = {{0, Surd{1}}};
  lattice.sites[1].g.emplace()[2][2] = {{0, Surd{1}}};
  Series chi{1, {{{0, 0}, Rational(1, 8)}}};
  chi.components["zz"] = {{{0, 2}, Rational(1, 3)}, {{1, 1}, Rational(-1, 6)}};
  chi.variables = {{"gc", "a g factor"}};
  return {{lattice, Spin{}}, {}, chi};
}

Results awkward_names() {
  Results results = chain();
  results.model.lattice.couplings = {"J'\"*)\\", "coefficient"};
  results.model.lattice.sites[0].name = "=A1,\u03B1";
  results.model.lattice.sites[1].name = "\U0001D4D1\t";
  return results;
}

std::string exported(void (*write)(const Results&, std::ostream&), const Results& results) {
  std::ostringstream out;
  write(results, out);
  return out.str();
}

}  // namespace

TEST_CASE("every export states the convention") {
  for (const auto write : {export_mathematica, export_csv, export_json}) {
    CHECK_THAT(exported(write, chain()),
               Contains("H = sum over bonds of J S_i.S_j, each bond once, J > 0 antiferromagnetic") &&
                   Contains("per site") && Contains("-beta F / N - ln(2S+1)") && Contains("chi / beta"));
  }
}

TEST_CASE("JSON has the documented form") {
  const json read = json::parse(exported(export_json, chain()));
  CHECK(read["couplings"] == json::array({"J1", "J2"}));
  CHECK(read["spin"] == "1/2");
  CHECK(read["free_energy"]["order"] == 2);
  CHECK(read["susceptibility"]["terms"] == json::parse(R"([{"powers": [0, 0], "coefficient": "1/4"},
      {"powers": [0, 1], "coefficient": "-1/16"}, {"powers": [1, 0], "coefficient": "-1/16"}])"));
  CHECK(read["structure_factor"]["correlators"].size() == 6);
  CHECK(
      read["structure_factor"]["correlators"][1] ==
      json::parse(R"({"from": "A", "to": "B", "cell": [-1], "terms": [{"powers": [0, 1], "coefficient": "-1/16"}]})"));
  CHECK(read["lattice"]["sites"][1] == json::parse(R"({"name": "B", "position": [0.75]})"));
  CHECK(read["lattice"]["bonds"][1] ==
        json::parse(R"({"coupling": "J2", "ratio": "1", "from": "B", "to": "A", "cell": [1]})"));
}

TEST_CASE("Components and further variables reach every export") {
  const nlohmann::json read = nlohmann::json::parse(exported(export_json, unlike_dimer()));
  CHECK(read["spin"] == "mixed");
  CHECK(read["lattice"]["sites"][1]["g"] == "{zz: gc}");
  CHECK(read["lattice"]["bonds"][0]["matrix"] == "{zz: K}");
  CHECK(read["susceptibility"]["variables"][0]["name"] == "gc");
  CHECK(read["susceptibility"]["components"][0]["terms"][1] ==
        nlohmann::json::parse(R"({"powers": [1], "variable_powers": [1], "coefficient": "-1/6"})"));
  CHECK_THAT(exported(export_csv, unlike_dimer()),
             Contains("\nseries,component,K,gc,coefficient,decimal\nsusceptibility,,0,0,1/8,") &&
                 Contains("\nsusceptibility,zz,1,1,-1/6,"));
  CHECK_THAT(exported(export_mathematica, unlike_dimer()),
             Contains("susceptibilityZZ[beta_, coupling1_, gc_] := (\n  + 1/3*gc^2\n  - 1/6*beta*coupling1*gc);"));
}

TEST_CASE("CSV has one row for each term, by rising order") {
  Results results = chain();
  CHECK_THAT(exported(export_csv, results),
             Contains("# susceptibility to order 1") &&
                 Contains("\nseries,from,to,cell_1,J1,J2,coefficient,decimal\nfree_energy,,,,0,2,3/64,0.046875\n") &&
                 Contains("\nstructure_factor,A,B,-1,0,1,-1/16,-0.0625\n"));
  results.free_energy.reset();
  results.structure_factor.reset();
  results.susceptibility = Series{2, {{{0, 2}, Rational("123456789012345678901234567890/7")}, {{1, 0}, 1}}};
  CHECK_THAT(exported(export_csv, results),
             Catch::EndsWith("\nseries,J1,J2,coefficient,decimal\nsusceptibility,1,0,1,1\n"
                             "susceptibility,0,2,123456789012345678901234567890/7,1.76366841446208e+28\n"));
}

TEST_CASE("Mathematica gets a function for each series, and S(k)") {
  Results results = chain();
  results.model.lattice.sites[0].position = {-1.5e-7};
  results.free_energy = Series{1, {}};
  CHECK_THAT(exported(export_mathematica, results),
             Contains("sitePositions = {{-1.5*^-7}, {0.75}};") && Contains("seriesOrder[structureFactor] = 1;") &&
                 Contains("freeEnergy[beta_, J1_, J2_] := (0);") &&
                 Contains("susceptibility[beta_, J1_, J2_] := (\n  + 1/4\n  - 1/16*beta*J2\n  - 1/16*beta*J1);") &&
                 Contains("{\n {1, 1, {0}, (\n  + 1/4)},\n {1, 2, {-1}, (\n  - 1/16*beta*J2)},") &&
                 Contains("- sitePositions[[from]] + cell . latticeVectors;") &&
                 Contains("structureFactor[k_List, beta_, J1_, J2_] :=") &&
                 Contains("correlators[beta, J1, J2], {1}]]/2;"));
}

TEST_CASE("a symbolic spin adds a power of S(S+1) beside those of the couplings") {
  const json read = json::parse(exported(export_json, symbolic_dimer()));
  CHECK(read["spin"] == "symbolic");
  CHECK_FALSE(read.contains("free_energy"));
  CHECK(read["susceptibility"]["terms"][1] ==
        json::parse(R"({"powers": [1], "spin_power": 2, "coefficient": "-1/9"})"));
  CHECK_THAT(exported(export_csv, symbolic_dimer()),
             Contains("series,J,S(S+1),coefficient,decimal\nsusceptibility,0,1,1/3,"));
  CHECK_THAT(exported(export_mathematica, symbolic_dimer()),
             Contains("susceptibility[beta_, J_, S_] := (\n  + 1/3*(S*(S + 1))\n  - 1/9*beta*J*(S*(S + 1))^2);"));
}

TEST_CASE("Mathematica names the g factors, and clears what an earlier file has defined") {
  Results results = unlike_dimer();
  results.susceptibility->variables = {{"gzz_Cu1", "a g factor"}};
  const std::string code = exported(export_mathematica, results);
  CHECK_THAT(code, Contains("susceptibility[beta_, coupling1_, gzzCu1_]") &&
                       Contains(R"(variableNames[susceptibility] = {"gzz_Cu1"};)"));
  const std::string cleared = code.substr(code.find("Clear["), code.find("];") - code.find("Clear["));
  for (const char* symbol :
       {"field,", "dynamics,", "dynamicsCorrelators", "staticSusceptibility,", "susceptibilityXY"}) {
    CHECK_THAT(cleared, Contains(symbol));
  }
  results.susceptibility->variables = {{"beta", "a g factor"}};
  CHECK_THAT(exported(export_mathematica, results), Contains(R"(variable1 stands for "beta")"));
}

TEST_CASE("JSON has a site's Stevens terms and the crystal's axes") {
  Results results = unlike_dimer();
  results.model.lattice.sites[1].stevens = {{Stevens::along(0), {{0, Surd{-1}}}}, {{2, -2}, {{0, Surd{2}}}}};
  results.model.lattice.axes = {{{{4, 0, 0}, {0, 5, 0}, {0, 0, 6}}}};
  const json read = json::parse(exported(export_json, results));
  CHECK(read["lattice"]["sites"][1]["linear"] == "{x: -K}");
  CHECK(read["lattice"]["sites"][1]["crystal_field"] == "{B2-2: 2*K}");
  CHECK(read["lattice"]["axes"][1] == json::array({0, 5, 0}));
}

TEST_CASE("users' names stay text") {
  Results results = awkward_names();
  const json read = json::parse(exported(export_json, results));
  CHECK(read["couplings"] == results.model.lattice.couplings);
  CHECK(read["structure_factor"]["correlators"][1]["to"] == results.model.lattice.sites[1].name);

  CHECK_THAT(exported(export_csv, results), Contains(R"(cell_1,"J'""*)\","power of coefficient",coefficient,)") &&
                                                Contains("structure_factor,\"'=A1,\u03B1\","));

  const std::string code = exported(export_mathematica, results);
  CHECK_THAT(code, Contains(R"(couplingNames = {"J'\"*)\\", "coefficient"};)") &&
                       Contains(R"(siteNames = {"=A1,\:03b1", "\|01d4d1\:0009"};)") &&
                       Contains("susceptibility[beta_, coupling1_, coupling2_]"));
  CHECK(std::ranges::all_of(code, [](unsigned char c) { return c < 128; }));
  for (const char* name : {"E", "Join", "J_1", "beta", "1J", "coupling2"}) {
    results.model.lattice.couplings = {name, "Jab"};
    CHECK_THAT(exported(export_mathematica, results), Contains("susceptibility[beta_, coupling1_, Jab_]"));
  }
}
