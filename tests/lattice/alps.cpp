// ALPS libraries and their expressions.

#include "catch.hpp"
#include "core/memory_runner.hpp"
#include "formats/lattice/summary.hpp"
#include "formats/text/expression.hpp"
#include "lattice/files.hpp"
#include "model/geometry.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

std::string library() { return read_text(LCSE_SOURCE_DIR "/tests/lattice/library.xml", limits::xml_bytes); }

Lattice alps(const std::string& options, const std::string& text = library()) {
  return lattice_of("{lattice_library: lib.xml, " + options + "}", {{"lib.xml", text}});
}

std::string alps_refusal(const std::string& options, const std::string& text = library()) {
  return refusal([&] { alps(options, text); });
}

const std::string alps_rules = R"(<LATTICES>
<LATTICE name="sq" dimension=" 2 "><PARAMETER name="a" default="1"/><BASIS><VECTOR>a 0</VECTOR><VECTOR>0 a</VECTOR></BASIS></LATTICE>
<UNITCELL name="parallel"><VERTEX/>
  <EDGE><SOURCE/><TARGET offset="1 0"/></EDGE>
  <EDGE type="1"><SOURCE offset="1 0"/><TARGET/></EDGE></UNITCELL>
<UNITCELL name="plain" vertices=" 1 "><VERTEX><COORDINATE>0.5 0 0</COORDINATE></VERTEX>
  <EDGE><SOURCE/><TARGET offset="1 0"/></EDGE><EDGE><SOURCE/><TARGET offset="0 1"/></EDGE></UNITCELL>
<UNITCELL name="shifted"><VERTEX/>
  <EDGE><SOURCE offset="0 1"/><TARGET offset="1 1"/></EDGE><EDGE type="1"><SOURCE/><TARGET offset="0 1"/></EDGE></UNITCELL>
<LATTICEGRAPH name="parallel"><LATTICE ref="sq"/><UNITCELL ref="parallel"/></LATTICEGRAPH>
<LATTICEGRAPH name="noextent"><FINITELATTICE><LATTICE ref=" sq"/><EXTENT dimension="1" size="L"/></FINITELATTICE>
  <UNITCELL ref="plain"/></LATTICEGRAPH>
<LATTICEGRAPH name="scope"><FINITELATTICE><LATTICE ref="sq"/><PARAMETER name="a" default="3"/>
  <EXTENT size="L"/><EXTENT dimension="2" size="a"/></FINITELATTICE><UNITCELL ref="plain"/></LATTICEGRAPH>
<LATTICEGRAPH name="offset"><FINITELATTICE><LATTICE ref="sq"/><EXTENT size="L"/><EXTENT dimension="2" size="2"/>
  </FINITELATTICE><UNITCELL ref="shifted"/></LATTICEGRAPH>
</LATTICES>)";

}  // namespace

TEST_CASE("expressions follow the rules of arithmetic") {
  CHECK(evaluate_expression("1 - 2 - 3*4/8") == -2.5);
  CHECK(evaluate_expression("-2^2 + 2^-1 + 2^3^2") == 508.5);
  CHECK(evaluate_expression("2*cos(Pi/3) * (1e1 + .5)") == Approx(10.5));
  for (const std::string& bad : {std::string(), std::string("1 2"), std::string("(1"), std::string("1/0"),
                                 std::string("f(1)"), std::string("x"), repeated("(", 100000), repeated("-", 100000)}) {
    CHECK_THROWS_AS(evaluate_expression(bad), InputError);
  }
}

TEST_CASE("a LATTICEGRAPH takes its parameters from defaults and from the job") {
  const Lattice kagome = alps("type: kagome");
  CHECK(neighbours_of(kagome) == "J0:4");
  for (const Bond& bond : kagome.bonds) CHECK(bond_length(kagome, bond) == Approx(1));
  CHECK(alps("type: box, a: 3").vectors[1] == Point{0, 3});
  CHECK(alps("type: box, a: 3, b: a/2").vectors[1] == Point{0, 1.5});
  CHECK(alps("type: rhombus, unitcell: stars") == kagome);
  CHECK(alps("lattice: rhombus, unitcell: stars") == kagome);
}

TEST_CASE("extents that follow L are infinite, and the others are part of the model") {
  for (const std::string size : {"L: 4", "L: 40, W: 40", "W: L/2"})
    CHECK(alps("type: kagome, " + size) == alps("type: kagome"));
  CHECK(alps("type: kagome, L: 40, W: 4").sites.size() == 12);
  CHECK(alps("type: ladder").dimension() == 1);
  CHECK(neighbours_of(alps("type: ladder, L: 2")) == "J0:2 J1:1");
  CHECK(neighbours_of(alps("type: ladder, L: 3, W: 3")) == "J0:2 J1:4/3");
  CHECK(neighbours_of(alps("type: ladder, W: 3, ACROSS: periodic")) == "J0:2 J1:2");
  CHECK(neighbours_of(alps("type: ladder, W: 1, ACROSS: periodic")) == "J0:2");
  const Lattice doubled = alps("type: ladder, ACROSS: periodic");
  CHECK((doubled.bonds.size() == 3 && neighbours_of(doubled) == "J0:2 J1:2"));
  const Lattice torus = alps("type: torus");
  CHECK((torus.dimension() == 0 && torus.sites.size() == 9 && torus.bonds.size() == 18));
}

TEST_CASE("ALPS lattices give the same series as the built-in ones") {
  const std::string paper = "type: anisotropic triangular lattice 2 couplings";
  for (const auto& [options, name] :
       std::vector<std::pair<std::string, std::string>>{{"type: kagome", "kagome"},
                                                        {"type: ladder", "ladder"},
                                                        {paper, "anisotropic-triangular"},
                                                        {paper + ", couplings: {J1: J0}", "triangular"}}) {
    INFO(name);
    const Orders orders{8, 8, std::nullopt};
    const Results theirs = expand_in_memory({alps(options), Spin{}}, orders);
    const Results ours = expand_in_memory({lattice_of(name), Spin{}}, orders);
    REQUIRE(ours.susceptibility.value_or(Series{}).terms.size() > 4);
    CHECK(theirs.free_energy == ours.free_energy);
    CHECK(theirs.susceptibility == ours.susceptibility);
  }
}

TEST_CASE("a GRAPH is a finite cluster") {
  const Lattice graph = alps("type: trimer and spectator");
  CHECK(graph.dimension() == 0);
  CHECK(neighbours_of(graph) == "J0:1/2 J2:1/2 J10:1/2");
}

TEST_CASE("the parameter file of Hehn, van Well and Troyer is a job") {
  const Job job = job_of(R"({
  "lattice": {
    "lattice_library" : "custom_lattices.xml",
    "type": "anisotropic triangular lattice 2 couplings",
    "L": 40,
  },
  "num_edges": 12,
  "homogeneous_model" : true
})",
                         {{"custom_lattices.xml", library()}});
  CHECK(job.orders == Orders{12, 12, std::nullopt});
  CHECK(job.model.lattice.dimension() == 2);
  CHECK(neighbours_of(job.model.lattice) == "J0:4 J1:2");
}

TEST_CASE("what is not a uniform lattice is refused with the reason") {
  CHECK_THAT(alps_refusal("type: holes"), Contains("lib.xml:61: 'holes' is depleted"));
  CHECK_THAT(alps_refusal("type: trap"), Contains("'trap' is inhomogeneous"));
  CHECK_THAT(alps_refusal("type: Kagome"), Contains("job.yaml:1:") && Contains("did you mean 'kagome'?"));
  CHECK_THAT(alps_refusal("type: rhombus"), Contains("add 'unitcell: NAME', from box, stars"));
  CHECK_THAT(alps_refusal("L: 4"), Contains("holds several lattices"));
  CHECK_THAT(alps_refusal("type: ladder, w: 3"), Contains("unknown key 'w'"));
  CHECK_THAT(alps_refusal("type: ladder, W: 2.5"), Contains("whole number"));
  CHECK_THAT(alps_refusal("type: ladder, W: 100000"), Contains("past the limits"));
  CHECK_THAT(alps_refusal("type: box, a: b"), Contains("in a circle"));
  CHECK_THAT(alps_refusal("type: box, b: c"), Contains("the parameter 'c' has no value"));
  CHECK_THAT(alps_refusal("type: box, b: 0"), Contains("lib.xml:7: this VECTOR is zero"));
}

TEST_CASE("mistakes in a library are refused with their line") {
  const auto with = [](const std::string& wrong) {
    return alps_refusal("type: box", replaced(library(), R"(vertex="1" offset="1 0")", wrong));
  };
  CHECK_THAT(with(R"(vertex="2" offset="1 0")"), Contains("lib.xml:14: 'vertex' is '2'"));
  CHECK_THAT(with(R"(vertex="1" offset="1")"), Contains("lib.xml:14: the offset '1'"));
  CHECK_THAT(with(R"(vertex="1" ofset="1 0")"), Contains("did you mean 'offset'?"));
  CHECK_THAT(alps_refusal("type: parallel", replaced(alps_rules, R"( type="1")", "")),
             Contains("lib.xml:5: this bond is listed twice"));
  CHECK_THAT(with(R"(vertex="1")"), Contains("to itself"));
  CHECK_THAT(with("vertex=1"), Contains("lib.xml:14: not valid XML"));
  CHECK_THAT(alps_refusal("type: box", repeated("<a>", 50000) + repeated("</a>", 50000)), Contains("nested deeper"));
  CHECK_THAT(
      alps_refusal("type: box", "<!DOCTYPE LATTICES [<!ENTITY more SYSTEM 'more.xml'>]><LATTICES>&more;</LATTICES>"),
      Contains("entities are never expanded or fetched"));
}

TEST_CASE("a library means what it means to ALPS") {
  // Attributes are trimmed, a spare coordinate of 0 is dropped, and a missing extent is 1.
  const Lattice chain = alps("type: noextent", alps_rules);
  CHECK((chain.dimension() == 1 && neighbours_of(chain) == "J0:2" && chain.sites[0].position == Point{0.5, 0}));
  const Lattice parallel =
      model_from("lattice: {file: lib.xml.in, type: parallel}", {{"lib.xml.in", alps_rules}}).lattice;
  REQUIRE(parallel.bonds.size() == 1);
  CHECK(neighbours_of(parallel) == "J0:2 J1:2");
  CHECK_THAT(lattice_summary({parallel, {}}, Spin{}), Contains("\nJ0 + J1 "));
  // The default of the FINITELATTICE reaches the extent, but not the basis.
  const Lattice strip = alps("type: scope", alps_rules);
  CHECK((strip.sites.size() == 3 && strip.vectors[0] == Point{1, 0}));
  // The lower leg would belong to a cell outside the strip.
  CHECK(neighbours_of(alps("type: offset", alps_rules)) == "J0:1 J1:1");
}
