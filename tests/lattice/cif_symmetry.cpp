// The ways in which a CIF states its symmetry, their conflicts, and the search for it.
#include <random>

#include "catch.hpp"
#include "formats/lattice/ions.hpp"
#include "formats/lattice/space_group.hpp"
#include "lattice/crystals.hpp"
#include "model/geometry.hpp"

extern "C" {
#include <spglib.h>
}

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

const std::string nickel = "magnetic: Ni, cutoff: 8.1";

std::string with_multiplicity(const std::string& group, const std::string& atoms) {
  return with_column(cubic(group, atoms), "symmetry_multiplicity");
}

/// The pyrochlore lattice in P 1, in `copies` cubic cells along x, with an arbitrary origin and noise in angstroms.
std::string expanded_pyrochlore(int copies, double noise) {
  std::mt19937 random(7);
  const auto jitter = [&] { return noise / 10 * (static_cast<double>(random() % 201) / 100 - 1); };
  const std::vector<Triple> corners{{0, 0, 0}, {0, 1, 1}, {1, 0, 1}, {1, 1, 0}};
  std::string atoms;
  for (int n = 0; n < 16 * copies; ++n) {
    Triple x{};
    for (int i = 0; i < 3; ++i) x[i] = corners[n % 4][i] / 4 + corners[n / 4 % 4][i] / 2 + 0.0137 * (i + 1) + jitter();
    const int copy = n / 16;
    atoms += fmt::format("Cr{} {:.6f} {:.6f} {:.6f} 1\n", n + 1, (x[0] + copy) / copies, x[1], x[2]);
  }
  return structure("P 1", {10.0 * copies, 10, 10, 90, 90, 90}, atoms);
}

}  // namespace

TEST_CASE("operations that fall short of the symbol lose no spins") {
  const std::string identity_only = with_operations(with_multiplicity("F m -3 m", "Ni1 0 0 0 4"), "x,y,z");
  CHECK(neighbours_of(crystal(identity_only, nickel)) == "J1:12 J2:6");
  CHECK_THAT(cif_warnings(identity_only, nickel),
             Contains("x.cif:8: the symbol 'F m -3 m' disagrees with the list of 1"));
  const std::string no_centring =
      with_operations(structure("C 1 2/m 1", {6, 8, 5, 90, 100, 90}, "Cu1 0 0 0 1"), "x,y,z -x,y,-z -x,-y,-z x,-y,z");
  CHECK(neighbours_of(crystal(no_centring, "magnetic: Cu, cutoff: 6.5")) == "J1:2 J2:4 J3:2");
  const std::string by_number =
      with_operations(cubic("?", "Ni1 0 0 0 1"), "x,y,z") + "_symmetry_Int_Tables_number 229\n";
  CHECK(neighbours_of(crystal(by_number, nickel)) == "J1:8 J2:6");
}

TEST_CASE("a conflict that the file does not settle is named") {
  CHECK_THAT(cif_refusal(with_multiplicity("P m -3 m", "Ni1 0 0 0 4"), nickel),
             Contains("'Ni1' has the multiplicity 4, but the symbol 'P m -3 m' gives it 1"));
  CHECK_THAT(cif_refusal(with_operations(cubic("F d -3 m", "Ni1 0 0 0 1"), "x,y,z"), nickel),
             Contains("gives fewer spins"));
  CHECK_THAT(cif_warnings(cubic("P m -3 m", "Ni1 0 0 0 1") + "_space_group_IT_number 225\n", nickel),
             Contains("the group number '225' disagrees"));
  CHECK_THAT(cif_warnings(with_operations(cubic("P 1 m 1", "Ni1 0 0 0 1"), "x,y,z -x,-y,-z"), nickel),
             Contains("the latter is used"));
  // All atoms are listed, so the job keeps the couplings that the operations give.
  const std::string expanded = with_operations(cubic("I m -3 m", "Ni1 0 0 0 1\nNi2 .5 .5 .5 1"), "x,y,z");
  CHECK(crystal(expanded, "magnetic: Ni, cutoff: 7").couplings.size() == 8);
  CHECK_THAT(cif_warnings(expanded, "magnetic: Ni, cutoff: 7"),
             Contains("the same spins") && Contains("'symmetry: find'"));
}

TEST_CASE("files that agree with themselves get no warning") {
  CHECK(cif_warnings(with_multiplicity("F m -3 m", "Ni1 0 0 0 4") + "_space_group_IT_number 225\n", nickel).empty());
  CHECK(cif_warnings(with_multiplicity("F m -3 m", "Ni1 0 0 0 48"), nickel).empty());  // SHELXL-97
  CHECK(cif_warnings(with_operations(cubic("P -1", "Ni1 0.1 0.2 0.3 1"), "x,y,z 1/2-x,-y,-z"), nickel).empty());
  const std::string rhombohedral = structure("R -3 m", {5, 5, 5, 70, 70, 70}, "Ni1 0 0 0 3");
  CHECK(cif_warnings(with_column(rhombohedral, "symmetry_multiplicity"), "magnetic: Ni, cutoff: 6").empty());
}

TEST_CASE("multiplicities choose the origin") {
  CHECK(neighbours_of(crystal(with_multiplicity("F d -3 m", "Ni1 0 0 0 8"), "magnetic: Ni, cutoff: 4")) == "J1:4");
  CHECK(neighbours_of(crystal(with_multiplicity("F d -3 m", "Ni1 0 0 0 16"), "magnetic: Ni, cutoff: 4")) == "J1:6");
}

TEST_CASE("old, full and suffixed symbols are known") {
  for (const auto& [symbol, name] :
       std::vector<std::pair<std::string, std::string>>{{"F m 3 m", "F m -3 m"},
                                                        {"Ia3d", "I a -3 d"},
                                                        {"PA3", "P a -3"},
                                                        {"F 4/m -3 2/m", "F m -3 m"},
                                                        {"P2_1/c", "P 1 21/c 1"},
                                                        {"P2(1)/n", "P 1 21/n 1"},
                                                        {"R -3 m H", "R -3 m:H"},
                                                        {"R-3mR", "R -3 m:R"},
                                                        {"F d -3 m Z", "F d -3 m:2"},
                                                        {"F d 3 m S", "F d -3 m:1"},
                                                        {"P 21/n 21/m 21/a", "P n m a"},
                                                        {"I 41/a m d (origin choice 2)", "I 41/a m d:2"},
                                                        {"P 63/m 2/m 2/c", "P 63/m m c"},
                                                        {"Cmce", "C m c a"}}) {
    INFO(symbol);
    const std::vector<GroupSetting> settings = settings_of_symbol(symbol);
    REQUIRE(settings.size() == 1);
    CHECK(settings[0].name == name);
  }
  for (const char* bad : {"", "P", "Q 2", "P 21/b", "P m -3 m Z"}) CHECK(settings_of_symbol(bad).empty());
  CHECK_THAT(cif_refusal(cubic("P 7", "Cu1 0 0 0 1")), Contains("x.cif:8: the symbol 'P 7' is an unknown space group"));
}

TEST_CASE("every full symbol in spglib's table gives its group") {
  for (int hall = 1; hall <= 530; ++hall) {
    const SpglibSpacegroupType type = spg_get_spacegroup_type(hall);
    INFO(type.international_full);
    const std::vector<GroupSetting> settings = settings_of_symbol(type.international_full);
    CHECK((!settings.empty() && settings[0].number == type.number));
  }
}

TEST_CASE("rotations may hold fractions") {
  const std::string text = with_operations(structure("?", {3.5, 6.062178, 8, 90, 90, 90}, "Co1 0 0 0 1"),
                                           "x,y,z -1/2x-3/2y,1/2x-1/2y,z -x/2+3/2*y,-0.5x-1/2y,z x+1/2,y+1/2,z "
                                           "-1/2x-3/2y+1/2,1/2x-1/2y+1/2,z -1/2x+3/2y+1/2,-1/2x-1/2y+1/2,z");
  CHECK(neighbours_of(crystal(text, "magnetic: Co, cutoff: 4")) == "J1:6");
}

TEST_CASE("a magnetic CIF gives its positions, whatever its name") {
  const std::string operations =
      "loop_\n_parent_propagation_vector.id\n_parent_propagation_vector.kxkykz\nk1 [0 0 1/2]\n"
      "loop_\n_space_group_symop_magn_operation.xyz\nx,y,z,+1\n-x,-y,-z,+1\n"
      "loop_\n_space_group_symop_magn_centering.xyz\nx,y,z,+1\nx,y,z+1/2,-1\n";
  for (const std::string symbol : {"?", "P -1"}) {
    const std::string text = "# comment\n" + structure(symbol, {6, 7, 7.4, 81, 85, 88}, "Cu1 0 0 0 1") + operations;
    for (const std::string name : {"x.mcif", "x.cif.txt", "x.xml"}) {
      const Lattice lattice = lattice_of("{file: " + name + ", magnetic: Cu, cutoff: 6.5}", {{name, text}});
      CHECK(neighbours_of(lattice) == "J1:2 J2:2");
      CHECK(bond_length(lattice, lattice.bonds.at(0)) == Approx(3.7));
    }
  }
  // The paramagnet has more symmetry than the ordered state.
  const std::string doubled = structure("?", {4, 4, 8, 90, 90, 90}, "Cu1 0 0 0 1") + operations;
  CHECK(neighbours_of(crystal(doubled, "magnetic: Cu, cutoff: 4")) == "J1:6");
  CHECK(neighbours_of(crystal(doubled, "magnetic: Cu, cutoff: 4, symmetry: file")) == "J1:2 J2:2 J3:2");
}

TEST_CASE("the symmetry of a file in P 1 is found") {
  const std::string options = "magnetic: Cr, cutoff: 7.2";
  for (const int copies : {1, 3}) {
    const Lattice lattice = crystal(expanded_pyrochlore(copies, 0.001), options);
    CHECK(lattice.sites.size() == 4);
    CHECK(neighbours_of(lattice) == "J1:6 J2:12 J3:6 J4:6");
  }
  const std::string noisy = expanded_pyrochlore(1, 0.02);
  CHECK_THAT(cif_refusal(noisy, options), Contains("past the limit") && Contains("add 'tolerance: 0.1'"));
  CHECK(neighbours_of(crystal(noisy, options + ", tolerance: 0.1")) == "J1:6 J2:12 J3:6 J4:6");
  CHECK(neighbours_of(crystal(noisy, options + ", merge: 0.2")) == "J1:6 J2:12 J3:12");
}

TEST_CASE("other atoms count in the search, and may be disordered") {
  const std::string layered = cubic("P 1", "Cu1 0 0 0 1\nO1 .5 0 0 1\nO2 0 .5 0 1\nNa1 .5 .5 .5 .5\nK1 .5 .5 .5 .5");
  CHECK(neighbours_of(crystal(layered, "magnetic: Cu, cutoff: 8, symmetry: find")) == "J1:2 J2:4");
}

TEST_CASE("a job in P 1 that can run keeps its couplings, and is offered the search") {
  const std::string small = cubic("P 1", "Ni1 0 0 0 1");
  CHECK(crystal(small, nickel).couplings.size() == 3);
  CHECK_THAT(cif_warnings(small, nickel),
             Contains("Pm-3m") && Contains("1 of these 3") && Contains("'symmetry: find'"));
  CHECK(cif_warnings(small, nickel + ", symmetry: file").empty());
  const Files files{{"x.cif", expanded_pyrochlore(1, 0)}};
  CHECK(lattice_of("{cif: x.cif, magnetic: Cr, cutoff: 4, keep: [J1, J40]}", files).bonds.size() == 2);
  CHECK(lattice_of("{cif: x.cif, magnetic: Cr, cutoff: 4}\nkeep: J1", files).bonds.size() == 1);
}

TEST_CASE("oxidation states choose sites and name ions") {
  const std::string text = with_column(cubic("P m -3 m", "Cu1 0 0 0 Cu1+\nCu2 .5 .5 .5 Cu+2"), "type_symbol");
  const Lattice lattice = crystal(text, "magnetic: Cu2+, cutoff: 8");
  REQUIRE(lattice.sites.size() == 1);
  CHECK(lattice.sites[0].ion == "Cu2+");
  CHECK_THAT(cif_warnings(text, "magnetic: Cu, cutoff: 8"),
             Contains("'Cu1' is Cu1+, which has no spin") && Contains("such as Cu2+"));
  CHECK_THAT(cif_refusal(text, "magnetic: Cu3+, cutoff: 8"), Contains("the ions are Cu1+, Cu2+"));
  const std::string typed = with_column(cubic("P m -3 m", "M1 0 0 0 Fe"), "type_symbol");
  CHECK(crystal(typed + "loop_\n_atom_type_symbol\n_atom_type_oxidation_number\nFe 3.0\n", "magnetic: Fe, cutoff: 8")
            .sites[0]
            .ion == "Fe3+");
  CHECK(crystal(typed, "magnetic: Fe2+, cutoff: 8").sites[0].ion == "Fe2+");
  for (const char* none : {"Cu2", "Cu0+", "Fe2.5+", "Cu-2"}) CHECK_FALSE(charge_in(none));
}

TEST_CASE("a structure without a spin gets advice, and each element can have its own") {
  const Files files{{"x.cif", with_column(cubic("P m -3 m", "A1 0 0 0 Mn2+\nB1 .5 .5 .5 Cu"), "type_symbol")}};
  const std::string job = "lattice: {cif: x.cif, magnetic: [Mn, Cu], cutoff: 7}\n";
  const Job unset = job_of(job + "series: {free_energy: 2}", files);
  CHECK(unset.model.spin == Spin{1});
  CHECK_THAT(unset.warnings.at(0), Contains("Mn2+ usually has 5/2") && Contains("must be set"));
  const Model both = model_from(job + "spin: {Mn: 5/2, Cu: 1/2}", files);
  CHECK((both.spin_of(0) == Spin{5} && both.spin_of(1) == Spin{1}));
  CHECK(usual_twice_spin("Ni", 2) == 2);
  CHECK(usual_twice_spin("Gd", 3) == 7);
  CHECK(usual_twice_spin("Mo", 5) == 1);
  CHECK(usual_twice_spin("Zn", 2) == 0);
  for (const char* element : {"Yb", "Ru", "Co"}) CHECK_FALSE(usual_twice_spin(element, 3));
}
