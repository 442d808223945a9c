// The built-in lattices, neighbour shells, connectivity, and what `lcse lattice show` writes.
#include "formats/lattice/library.hpp"

#include <cmath>
#include <set>

#include "catch.hpp"
#include "formats/job/starter.hpp"
#include "formats/lattice/summary.hpp"
#include "formats/text/xml.hpp"
#include "lattice/files.hpp"
#include "model/connectivity.hpp"
#include "model/geometry.hpp"
#include "report/lattice_picture.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

struct Geometry {
  std::string name;
  int dimension;
  std::string neighbours;
  std::vector<double> squared_lengths;
  int triangles;  // in a cell
};

std::vector<Bond> bonds_at(const Lattice& lattice, int site) {
  std::vector<Bond> bonds;
  for (const Bond& bond : lattice.bonds) {
    if (bond.from == site) bonds.push_back(bond);
    if (bond.to == site) bonds.push_back(reversed(bond));
  }
  return bonds;
}

int count_triangles(const Lattice& lattice) {
  int walks = 0;
  for (int site = 0; site < std::ssize(lattice.sites); ++site) {
    for (const Bond& a : bonds_at(lattice, site)) {
      for (const Bond& b : bonds_at(lattice, a.to)) {
        for (const Bond& c : bonds_at(lattice, b.to)) {
          Point sum = bond_vector(lattice, a);
          add_scaled(sum, 1, bond_vector(lattice, b));
          add_scaled(sum, 1, bond_vector(lattice, c));
          walks += norm(sum) < 1e-9 ? 1 : 0;
        }
      }
    }
  }
  return walks / 6;
}

std::multiset<int> couplings_at(const Lattice& lattice, int site) {
  std::multiset<int> couplings;
  for (const Bond& bond : bonds_at(lattice, site)) couplings.insert(bond.coupling);
  return couplings;
}

std::string warning_for(const std::string& lattice) { return lattice_warnings(lattice_of(lattice)).at(0); }

}  // namespace

TEST_CASE("each built-in lattice has its textbook geometry") {
  const std::vector<Geometry> table{
      {"chain", 1, "J1:2", {1}, 0},
      {"alternating-chain", 1, "J1:1 J2:1", {1, 1}, 0},
      {"j1j2-chain", 1, "J1:2 J2:2", {1, 4}, 1},
      {"ladder", 1, "J1:2 J2:1", {1, 1}, 0},
      {"sawtooth", 1, "J1:1 J2:2", {1, 1}, 1},
      {"square", 2, "J1:4", {1}, 0},
      {"j1j2-square", 2, "J1:4 J2:4", {1, 2}, 4},
      {"triangular", 2, "J1:6", {1}, 2},
      {"anisotropic-triangular", 2, "J1:4 J2:2", {1, 1}, 2},
      {"honeycomb", 2, "J1:3", {1.0 / 3}, 0},
      {"kagome", 2, "J1:4", {0.25}, 2},
      {"breathing-kagome", 2, "J1:2 J2:2", {0.25, 0.25}, 2},
      {"shastry-sutherland", 2, "J1:4 J2:1", {1, 2}, 4},
      {"checkerboard", 2, "J1:4 J2:2", {1, 2}, 4},
      {"bilayer", 2, "J1:4 J2:1", {1, 1}, 0},
      {"dimer", 0, "J1:1", {1}, 0},
      {"simple-cubic", 3, "J1:6", {1}, 0},
      {"bcc", 3, "J1:8", {0.75}, 0},
      {"fcc", 3, "J1:12", {0.5}, 8},
      {"diamond", 3, "J1:4", {3.0 / 16}, 0},
      {"pyrochlore", 3, "J1:6", {0.125}, 8},
      {"hyperkagome", 3, "J1:4", {0.125}, 8},
  };
  REQUIRE(table.size() == lattice_library().size());
  for (const Geometry& expected : table) {
    INFO(expected.name);
    const Lattice lattice = builtin_lattice(expected.name);
    CHECK(lattice.dimension() == expected.dimension);
    CHECK(neighbours_of(lattice) == expected.neighbours);
    CHECK(count_triangles(lattice) == expected.triangles);
    CHECK(lattice_warnings(lattice).empty());
    for (const Bond& bond : lattice.bonds) {
      CHECK(std::pow(bond_length(lattice, bond), 2) == Approx(expected.squared_lengths[bond.coupling]));
    }
    for (int site = 1; site < std::ssize(lattice.sites) && expected.name != "sawtooth"; ++site) {
      CHECK(couplings_at(lattice, site) == couplings_at(lattice, 0));
    }
  }
}

TEST_CASE("couplings lie where the descriptions put them") {
  CHECK(count_triangles(lattice_of("{name: breathing-kagome, keep: J1}")) == 1);
  CHECK(count_triangles(lattice_of("{name: breathing-kagome, keep: J2}")) == 1);
  CHECK_THAT(warning_for("{name: anisotropic-triangular, keep: J2}"), Contains("chains (A)"));
  CHECK_THAT(warning_for("{name: bilayer, keep: J2}"), Contains("clusters of 2 sites (A, B)"));
  const Lattice dimers = lattice_of("{name: shastry-sutherland, keep: J2}");
  CHECK(dot(bond_vector(dimers, dimers.bonds[0]), bond_vector(dimers, dimers.bonds[1])) == Approx(0).margin(1e-12));
}

TEST_CASE("neighbour shells survive three digits") {
  const std::string hexagonal = "vectors: [[1, 0], [0.5, 0.866]], ";
  CHECK(neighbours_of(lattice_of("{" + hexagonal + "sites: {A: [0, 0]}, shells: 4}")) == "J1:6 J2:6 J3:6 J4:12");
  CHECK(neighbours_of(lattice_of("{" + hexagonal + "sites: {A: [0.333, 0.333], B: [0.667, 0.667]}, shells: 5}")) ==
        "J1:3 J2:6 J3:3 J4:6 J5:6");
  CHECK(neighbours_of(lattice_of("{vectors: [[2, 0], [1, 1.73]], sites: {A: [0, 0]}, shells: 2}")) == "J1:6 J2:6");
  CHECK(neighbours_of(lattice_of("{vectors: [[3.21, 0, 0], [-1.6, 2.78, 0], [0, 0, 5.24]], shells: 2,"
                                 " sites: {A: [0.333, 0.667, 0.25], B: [0.667, 0.333, 0.75]}}")) == "J1:12 J2:6");
}

TEST_CASE("neighbour shells tell real distortions apart, in any cell") {
  const std::string stretched = "vectors: [[1, 0], [0, 1.01]], sites: {A: [0, 0]}, shells: 2";
  CHECK(neighbours_of(lattice_of("{" + stretched + "}")) == "J1:2 J2:2");
  CHECK(neighbours_of(lattice_of("{" + stretched + ", tolerance: 0.05}")) == "J1:4 J2:4");
  CHECK(neighbours_of(lattice_of("{vectors: [[1, 0], [37, 1]], sites: {A: [5, -3]}, shells: 2}")) == "J1:4 J2:4");
  CHECK(neighbours_of(lattice_of("{sites: {A: [0, 0], B: [1, 0], C: [1, 1], D: [0, 1]}, shells: 2}")) == "J1:2 J2:1");
  CHECK_THAT(lattice_refusal("{sites: {A: [0], B: [1]}, shells: 2}"), Contains("only 1 neighbour shell"));
  CHECK_THAT(lattice_refusal("{vectors: [[1]], sites: {A: [0], B: [1]}, shells: 1}"), Contains("same place"));
  CHECK_THAT(lattice_refusal("{vectors: [[1, 0, 0], [0, 1.003, 0], [0, 0, 1.006]], sites: {A: [0, 0, 0]}, shells: 1}"),
             Contains("set 'tolerance'"));
}

TEST_CASE("a lattice is connected only if its closed paths generate every translation") {
  CHECK_THAT(warning_for("{name: j1j2-square, keep: J2}"), Contains("2 interpenetrating layers"));
  CHECK_THAT(warning_for("{name: ladder, keep: J1}"), Contains("one network (A), one network (B)"));
  CHECK_THAT(warning_for("{name: sawtooth, keep: J1}"), Contains("free spins (B)"));
  const std::string chain =
      "{vectors: [[1]], sites: {A: [0]}, bonds: [{coupling: J, from: A, to: A, cell: [6]}, "
      "{coupling: J, from: A, to: A, cell: [N]}]}";
  CHECK(connected_components(lattice_of(replaced(chain, "N", "-9"))).at(0).copies == 3);
  CHECK(lattice_warnings(lattice_of(replaced(chain, "N", "35"))).empty());
}

TEST_CASE("the summary has the table and the Curie-Weiss temperature") {
  const std::string summary = lattice_summary({builtin_lattice("j1j2-chain"), {}}, Spin{2});
  CHECK_THAT(summary, Contains("J2        2.0000  1               2           A - A [2]"));
  CHECK_THAT(summary, Contains("T_CW = S(S+1)/3 * (2 J1 + 2 J2)") && Contains("S = 1: T_CW = 4/3 J1 + 4/3 J2"));
}

TEST_CASE("the YAML of a lattice reads back as the same lattice") {
  std::vector<std::string> values = builtin_lattice_names();
  values.emplace_back(R"({vectors: [[0, 1]], sites: {"null": [0, 0], "a: [b]": [1/3, 2], "-": [0.5, 1]}, bonds: [
      {coupling: "J' #<⊥>", from: "null", to: "a: [b]", ratio: -2/3}, {coupling: "*", from: "-", to: "-", cell: 1}]})");
  for (const std::string& value : values) {
    INFO(value);
    const Lattice lattice = lattice_of(value);
    const Lattice again =
        job_of(starter_job({lattice, Spin{}}, starter_series({lattice, Spin{}}, 5), value, false)).model.lattice;
    CHECK(again.bonds == lattice.bonds);
    CHECK(again.couplings == lattice.couplings);
    for (std::size_t i = 0; i < lattice.sites.size(); ++i) {
      CHECK(again.sites[i].name == lattice.sites[i].name);
      CHECK_THAT(again.sites[i].position, Catch::Matchers::Approx(lattice.sites[i].position).margin(1e-10));
    }
  }
}

TEST_CASE("the picture has a colour for each coupling, and keeps names as text") {
  const Lattice lattice = lattice_of("{vectors: [[1]], sites: {'<b>&': [0]}, shells: 32}");
  const std::string svg = render(lattice_picture(lattice, "</title><script>"), PictureFormat::svg);
  CHECK_THAT(svg, !Contains("<script>") && Contains("&#60;b&#62;&#38;") && !Contains("nan"));
  const Setting document = parse_xml(svg, "picture.svg");
  std::set<std::string> colours;
  for (const Setting* path : document.find("svg")->all("path")) {
    if (path->find("stroke-dasharray") == nullptr) colours.insert(path->find("stroke")->text());
  }
  CHECK(colours.size() == 32);
}
