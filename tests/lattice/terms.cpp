// Sites with spins and g, matrices of bonds and sites, and the edits of them.
#include "model/terms.hpp"

#include "catch.hpp"
#include "formats/lattice/inline_lattice.hpp"
#include "formats/lattice/summary.hpp"
#include "lattice/files.hpp"
#include "model/same_model.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

const std::string ferrimagnet = R"(lattice:
  vectors: [[1]]
  sites:
    Cu: {position: [0], spin: 1/2, g: gCu, ion: Cu2+}
    Ni: {position: [0.5], spin: 1, single_ion: {zz: D, xx: E, yy: -E}, g: {xx: gab, yy: gab, zz: 2.25}}
  bonds:
    - {coupling: J, from: Cu, to: Ni}
    - {coupling: {xx: J, yy: J, zz: J+K, xy: Dz, yx: -Dz}, from: Ni, to: Cu, cell: [1]}
)";

std::string chain_with(const std::string& coupling, const std::string& ends = "from: A, to: B") {
  return "lattice: {vectors: [[1]], sites: {A: [0], B: [0.5]}, bonds: [{coupling: " + coupling + ", " + ends + "}]}\n";
}

std::string first_matrix(const std::string& job) {
  const Lattice lattice = model_from(job).lattice;
  return to_text(bond_matrix(lattice.bonds.at(0)), lattice.couplings);
}

std::string model_refusal(const std::string& job) {
  return refusal([&] { model_from(job); });
}

}  // namespace

TEST_CASE("Sites have spins, g and single-ion terms, and bonds have matrices") {
  const Model model = model_from(ferrimagnet);
  const Lattice& lattice = model.lattice;
  CHECK(lattice.couplings == std::vector<std::string>{"D", "Dz", "E", "J", "K"});
  CHECK(lattice.g_names == std::vector<std::string>{"gCu", "gab"});
  CHECK(model.spin == Spin{1});
  CHECK_FALSE(lattice.sites[0].spin);
  CHECK(lattice.sites[0].ion == "Cu2+");
  CHECK(model.spin_of(1) == Spin{2});
  CHECK(to_text(model.g_of(1), lattice.g_names) == "{xx: gab, yy: gab, zz: 9/4}");
  CHECK(to_text(lattice.sites[1].single_ion.value_or(Matrix{}), lattice.couplings) == "{xx: E, yy: -E, zz: D}");
  CHECK(lattice.bonds[0] == Bond{0, 1, {0}, 3});
  CHECK(to_text(bond_matrix(lattice.bonds[1]), lattice.couplings) == "{xx: J, xy: Dz, yx: -Dz, yy: J, zz: J + K}");
  // Two bonds with X X' = 3/2, over the sum of X, 11/4, times 2/3.
  CHECK(to_text(curie_weiss_temperature(model), lattice.couplings) == "8/11*J + 4/33*K");
}

TEST_CASE("A lattice with matrices reads back as it was written") {
  const Model model = model_from(replaced(ferrimagnet, "J+K", "-(J' + sqrt(3) K)/2") + "defaults: {K: -1.5, gCu: 2.1}");
  CHECK(model_from("lattice:\n" + lattice_yaml(model.lattice, "  ")).lattice == model.lattice);
}

TEST_CASE("Entries are exact") {
  CHECK(first_matrix(chain_with("{xy: 2/3 J - 0.25*(K - 2J)}")) == "{xy: 7/6*J - 1/4*K}");
  CHECK(first_matrix(chain_with("{xy: G/sqrt(3) + sqrt(3/4)*sqrt(12) K}")) == "{xy: 1/3*sqrt(3)*G + 3*K}");
  CHECK(first_matrix(chain_with("{xy: Γ/(2 + sqrt(3))}")) == "{xy: 2*Γ - sqrt(3)*Γ}");
  CHECK(first_matrix(chain_with("{xy: −J – √3·K + ½G}")) == first_matrix(chain_with("{xy: -J - sqrt(3)*K + G/2}")));
  CHECK_THAT(model_refusal(chain_with("J") + "g: 2,1"), Contains("decimals with a point"));
  CHECK_THAT(model_refusal(chain_with("{xx: J*K}")), Contains("job.yaml:1") && Contains("two names"));
  CHECK_THAT(model_refusal(chain_with("{xx: J + 1}")), Contains("powers of names"));
  CHECK_THAT(model_refusal(chain_with("{xx: sqrt(2)*J}")), Contains("only exact root"));
  CHECK_THAT(model_refusal(chain_with("{xx: J/0}")), Contains("other than 0"));
  CHECK_THAT(model_refusal(chain_with("{xx: 1e-3*J}")), Contains("without an exponent"));
  CHECK_THAT(model_refusal(chain_with("{xw: J}")), Contains("unknown key"));
  CHECK_THAT(model_refusal(chain_with("[J, K]")), Contains("needs 3 values"));
  CHECK_THAT(model_refusal(chain_with("J") + "g: J"), Contains("both a coupling and a part of g"));
  CHECK_THAT(model_refusal(chain_with("J") + "single_ion: {xy: A}"), Contains("must be symmetric"));
  // A single value is a name, whatever it looks like.
  CHECK(model_from(chain_with("J+K")).lattice.couplings == std::vector<std::string>{"J+K"});
}

TEST_CASE("The short spellings") {
  CHECK(first_matrix(chain_with("{xxz: [J, Jz]}")) == "{xx: J, yy: J, zz: Jz}");
  CHECK(first_matrix(chain_with("[A, B, C]")) == "{xx: A, yy: B, zz: C}");
  CHECK(first_matrix(chain_with("[[A, B, 0], [0, 0, 0], [C, 0, 0]]")) == "{xx: A, xy: B, zx: C}");
  CHECK(first_matrix(chain_with("{isotropic: J, zz: K}, ratio: 2")) == "{xx: 2*J, yy: 2*J, zz: 2*J + 2*K}");
  CHECK(first_matrix(chain_with("{dm: [X, Y, Z]}")) == "{xy: Z, xz: -Y, yx: -Z, yz: X, zx: Y, zy: -X}");
  const Model written = model_from(ferrimagnet);
  CHECK(model_from(replaced(ferrimagnet, "zz: D, xx: E, yy: -E", "D: D, E: E")).lattice == written.lattice);
}

TEST_CASE("A bond listed in reverse has the transposed matrix") {
  const Model forward = model_from(chain_with("{isotropic: J, xy: A}", "from: A, to: B, cell: [1]"));
  const std::string back = "from: B, to: A, cell: [-1]";
  CHECK_FALSE(difference_between(forward, model_from(chain_with("{isotropic: J, yx: A}", back))));
  CHECK(difference_between(forward, model_from(chain_with("{isotropic: J, xy: A}", back))));
}

TEST_CASE("A model has one standard form") {
  CHECK(model_from(chain_with("[J/2, J/2, J/2]")).lattice == model_from(chain_with("J, ratio: 1/2")).lattice);
  CHECK_FALSE(model_from(chain_with("{isotropic: J + K}")).is_isotropic());
  CHECK(model_from(chain_with("{xx: J - J}")).lattice.bonds.empty());
  const Model alike = model_from(chain_with("J") + "spin: {A: 3/2, B: 3/2}");
  CHECK(alike.spin == Spin{3});
  CHECK(alike.lattice == model_from(chain_with("J")).lattice);
  CHECK_FALSE(difference_between(model_from(chain_with("J") + "spin: 2\nsites: {A: {spin: 1}}"),
                                 model_from(chain_with("J") + "spin: 1\nsites: {B: {spin: 2}}")));
  CHECK_THAT(model_refusal(chain_with("J") + "spin: {A: 1}"), Contains("leaves out the site 'B'"));
  CHECK_THAT(model_refusal(ferrimagnet + "spin: symbolic"), Contains("one of its own"));
}

TEST_CASE("Edits reach into matrices") {
  const Model kept = model_from(ferrimagnet + "keep: J");
  CHECK(kept.is_isotropic());
  CHECK(kept.lattice.couplings == std::vector<std::string>{"J"});
  const Lattice tied = model_from(ferrimagnet + "couplings: {K: -J, Dz: 0, E: D/3, gab: gCu}").lattice;
  CHECK(to_text(bond_matrix(tied.bonds[1]), tied.couplings) == "{xx: J, yy: J}");
  CHECK(to_text(tied.sites[1].single_ion.value_or(Matrix{}), tied.couplings) == "{xx: 1/3*D, yy: -1/3*D, zz: D}");
  CHECK(tied.g_names == std::vector<std::string>{"gCu"});
  CHECK_THAT(model_refusal(ferrimagnet + "couplings: {J: {xxz: [J, Jz]}}"), Contains("entry of a matrix"));
}

TEST_CASE("A built-in lattice gets matrices, a g and a single-ion term") {
  const Model model = model_from(
      "lattice: j1j2-chain\ncouplings: {J1: {xxz: [J2, Jz]}, J2: Jb}\nspin: 1\nsingle_ion: D\ng: {xxz: [a, c]}");
  const Lattice& lattice = model.lattice;
  CHECK(to_text(bond_matrix(lattice.bonds[0]), lattice.couplings) == "{xx: J2, yy: J2, zz: Jz}");
  CHECK(lattice.couplings[lattice.bonds[1].coupling] == "Jb");
  CHECK(to_text(model.g_of(0), lattice.g_names) == "{xx: a, yy: a, zz: c}");
  CHECK(site_warnings(model).empty());
  CHECK_THAT(lattice_summary({lattice, {}}, model.spin), Contains("matrix 1 = {xx: J2, yy: J2, zz: Jz}") &&
                                                             Contains("{zz: D}") && Contains("4/3 J2 + 2 Jb + 2/3 Jz"));
}

TEST_CASE("A single-ion term on spin 1/2 and a g on only some sites get warnings") {
  CHECK_THAT(site_warnings(model_from("lattice: chain\nsingle_ion: D")).at(0), Contains("on spin 1/2"));
  CHECK_THAT(site_warnings(model_from(chain_with("J") + "sites: {A: {g: 2}}")).at(0), Contains("g = 1 (B)"));
  CHECK_THAT(site_warnings(model_from(chain_with("J+K") + "spin: 1\nsingle_ion: D")).at(0), Contains("as one name"));
}

TEST_CASE("Default values follow the edits") {
  const std::string job = "lattice: {name: j1j2-chain, defaults: {J1: 10, J2: 4}}\n";
  using Values = std::map<std::string, double>;
  CHECK(model_from(job + "keep: J2").lattice.defaults == Values{{"J2", 4}});
  CHECK(model_from(job + "couplings: {J2: J1/2}").lattice.defaults == Values{{"J1", 10}});
  CHECK(model_from(job + "couplings: {J1: J2, J2: 2 Jc}").lattice.defaults == Values{{"J2", 10}, {"Jc", 2}});
  CHECK(model_from(job + "couplings: {J1: J, J2: J}").lattice.defaults == Values{{"J", 7}});
  CHECK(model_from(job + "defaults: {J2: 1 meV}").lattice.defaults.at("J2") == Approx(11.6045));
  CHECK(model_from(job + "defaults: {J2: \u22121\u00A0meV}").lattice.defaults.at("J2") == Approx(-11.6045));
  CHECK_THAT(model_refusal(job + "defaults: {J3: 1}"), Contains("no coupling 'J3'"));
}
