// Crystal structures.
#include <cmath>
#include <numeric>

#include "catch.hpp"
#include "lattice/crystals.hpp"
#include "model/geometry.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

TEST_CASE("a spinel gives the pyrochlore and diamond lattices in primitive cells") {
  const std::string spinel = cubic("F d -3 m :2", "Co1 .125 .125 .125 1\nCr1 0.5 0.5 0.5 1.\nO1 0.26 0.26 0.26 0.9");
  const Lattice pyrochlore = crystal(spinel, "magnetic: Cr, cutoff: 6");
  CHECK(pyrochlore.sites.size() == 4);
  // The twelve third neighbours are equally far, but only six have a site half-way.
  CHECK(neighbours_of(pyrochlore) == "J1:6 J2:12 J3:6 J4:6");
  CHECK(bond_length(pyrochlore, pyrochlore.bonds.front()) == Approx(std::sqrt(8)));
  CHECK(neighbours_of(crystal(spinel, "magnetic: Co1, cutoff: 6")) == "J1:4 J2:12");
  CHECK(neighbours_of(crystal(spinel, "magnetic: [Co, cr], cutoff: 3.4")) == "J1:4 J2:8");
  CHECK(neighbours_of(crystal(spinel, "magnetic: Cr, cutoff: 6, keep: [J1, J3, J4], couplings: {J4: J3}")) ==
        "J1:6 J3:12");
}

TEST_CASE("equal lengths alone do not make one coupling") {
  const std::string atom = "Cu1 0 0 0 1";
  CHECK(neighbours_of(crystal(cubic("P m -3 m", atom), "magnetic: Cu, cutoff: 8")) == "J1:6");
  CHECK(neighbours_of(crystal(cubic("P 4/m m m", atom), "magnetic: Cu, cutoff: 8")) == "J1:2 J2:4");
  CHECK(neighbours_of(crystal(cubic("P 1", atom), "magnetic: Cu, cutoff: 8")) == "J1:2 J2:2 J3:2");
}

TEST_CASE("every centring gives a primitive cell") {
  for (const std::string group : {"A m m 2", "C m m m", "I m m m", "F m m m"}) {
    CHECK(crystal(structure(group, {4, 5, 31, 90, 90, 90}, "Cu1 0 0 0 1"), "magnetic: Cu, cutoff: 6").sites.size() ==
          1);
  }
  const Lattice kagome =
      crystal(structure("R -3 m", {7, 7, 14, 90, 90, 120}, "Cu1 0.8333 0.1667 0.1667 1"), "magnetic: Cu, cutoff: 4");
  CHECK(kagome.sites.size() == 3);
  CHECK(neighbours_of(kagome) == "J1:4");
  CHECK(neighbours_of(crystal(structure("R -3 m", {5, 5, 5, 70, 70, 70}, "Cu1 0 0 0 1"), "magnetic: Cu, cutoff: 6")) ==
        "J1:6 J2:6");
}

TEST_CASE("rounded special positions are one site") {
  const Lattice honeycomb =
      crystal(structure("P 6/m m m", {5, 5, 9, 90, 90, 120}, "Ni1 0.333 0.667 0 1"), "magnetic: Ni, cutoff: 5");
  CHECK(neighbours_of(honeycomb) == "J1:3 J2:6");
  CHECK(bond_length(honeycomb, honeycomb.bonds.front()) == Approx(5 / std::sqrt(3)).epsilon(1e-9));
}

TEST_CASE("listed operations take precedence over the symbol") {
  const std::string body_centred = cubic("P 1", "Cu1 0 0 0 1") + "loop_\n_symmetry_equiv_pos_as_xyz\n'x, y, z'\n";
  const Lattice lattice = crystal(body_centred + "0.5+X,y+.5,z-1/2\n", "magnetic: Cu, cutoff: 7");
  CHECK(lattice.sites.size() == 1);
  CHECK(neighbours_of(lattice) == "J1:2 J2:2 J3:2 J4:2");
  CHECK_THAT(cif_refusal(body_centred + "y,z,x\n"), Contains("do not form a group"));
  CHECK_THAT(cif_refusal(body_centred + "x,y\n"), Contains("x.cif:16: cannot read the symmetry operation 'x,y'"));
}

TEST_CASE("slips outside the structure do not matter, and dotted tags are read") {
  const std::string good = cubic("P m -3 m", "Cu1 0 0 0 1");
  const std::string options = "magnetic: Cu, cutoff: 8";
  const std::string slips = "_journal_year 1999\n_journal_year 1999\n_journal_volume\n_exptl_crystal_colour grün\n";
  CHECK(crystal("data_global\n" + slips + good + slips, options) == crystal(good, options));
  CHECK(crystal(replaced(good, "_cell_length_b", "_Cell.length_b"), options) == crystal(good, options));
  CHECK_THAT(cif_refusal(good + "_cell_length_a 9\n"), Contains("duplicate tag _cell_length_a"));
}

TEST_CASE("a structure that fixes no lattice is refused with the reason") {
  const std::string good = cubic("P m -3 m", "Cu1 0 0 0 1\nCl1 0.5 0 0 0.5");
  CHECK_THAT(cif_refusal(good, "magnetic: Cl, cutoff: 8"), Contains("'Cl1' has partial occupancy (0.5)"));
  CHECK_THAT(cif_refusal(good, "magnetic: C, cutoff: 8"),
             Contains("the elements are Cl, Cu and the labels are Cl1, Cu1"));
  CHECK_THAT(cif_refusal(good, "cutoff: 8"), Contains("name the magnetic atoms"));
  CHECK_THAT(cif_refusal(good, "magnetic: Cu"), Contains("give the longest bond in angstroms"));
  CHECK_THAT(cif_refusal(good, "magnetic: Cu, cutoff: 3"), Contains("raise it past 8.000"));
  CHECK_THAT(cif_refusal(good, "magnetic: Cu, cutoff: 1e5"), Contains("too many pairs"));
  CHECK_THAT(cif_refusal(cubic("P m -3 m", "Cu1 0.03 0 0 1")), Contains("split, shared or listed twice"));
  CHECK_THAT(cif_refusal(cubic("P 1", "Cu1 ? 0 0 1")), Contains("no usable fractional coordinates"));
  CHECK_THAT(cif_refusal(cubic("F d -3 m", "Cu1 0 0 0 1")), Contains("x.cif:8: F d -3 m has two choices of origin"));
  CHECK_THAT(cif_refusal(cubic("P 6", "Cu1 0 0 0 1")), Contains("do not fit the cell"));
  CHECK_THAT(cif_refusal(cubic("?", "Cu1 0 0 0 1")), Contains("neither symmetry operations nor"));
  CHECK_THAT(cif_refusal(replaced(good, "_cell_length_b 8", "_cell_length_b -8")),
             Contains("x.cif:3: _cell_length_b is '-8'"));
  CHECK_THAT(cif_refusal(good + "O1 0 0"), Contains("x.cif:") && Contains("not valid CIF"));
  const std::string two = good + replaced(cubic("P 1", "Cu1 0 0 0 1"), "model", "cold");
  CHECK_THAT(cif_refusal(two), Contains("set 'block' to one of model, cold"));
  CHECK(crystal(two, "magnetic: Cu, cutoff: 8, block: cold").couplings.size() == 3);
}

TEST_CASE("the vectors of a reduced cell are given in those of the file") {
  const auto notes_for = [](const std::string& group) {
    const std::string text = structure(group, {5, 7, 9, 90, 90, 90}, "Cu1 0 0 0 1");
    const Job job =
        job_of("lattice: {cif: x.cif, magnetic: Cu, cutoff: 5.5}\nseries: {free_energy: 2}", {{"x.cif", text}});
    return std::accumulate(job.notes.begin(), job.notes.end(), std::string());
  };
  CHECK_THAT(notes_for("C m m m"), Contains("are 1/2,1/2,0:-1/2,1/2,0:0,0,1 in those of the file"));
  CHECK_THAT(notes_for("P m m m"), !Contains("in those of the file"));
}

TEST_CASE("a file of another kind is blamed, and not the keys for a structure") {
  const auto refused = [](const std::string& text) {
    return lattice_refusal("{file: x, magnetic: Cu, cutoff: 5}", {{"x", text}});
  };
  CHECK_THAT(refused("CuO\n1.0\n4 0 0\n0 4 0\n0 0 4\n"), Contains("x:1: this is no lattice"));
  CHECK_THAT(refused(""), Contains("holds no settings"));
  CHECK_THAT(refused("lattice: chain"), Contains("x: it is neither a CIF"));
  CHECK_THAT(refused("0 0 1 0 0 0"), Contains("x: it is neither a CIF"));
}
