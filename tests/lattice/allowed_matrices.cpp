// The anisotropy that space groups allow.
#include <cmath>

#include "catch.hpp"
#include "formats/lattice/inline_lattice.hpp"
#include "formats/lattice/space_group.hpp"
#include "formats/lattice/summary.hpp"
#include "lattice/crystals.hpp"
#include "model/geometry.hpp"
#include "model/terms.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

using Names = std::vector<std::string>;
using Numbers = std::array<Triple, 3>;

Lattice anisotropic(const std::string& text, double cutoff, const std::string& more = "anisotropy: [exchange, dm]") {
  return model_from(fmt::format("lattice: {{cif: x.cif, magnetic: Ni, cutoff: {}}}\n{}", cutoff, more),
                    {{"x.cif", text}})
      .lattice;
}

LoadedLattice loaded_structure(const std::string& text, double cutoff) {
  const Setting setting = parse_yaml(fmt::format("{{cif: x.cif, magnetic: Ni, cutoff: {}}}", cutoff), "job.yaml");
  return load_lattice(setting, "", reader_of({{"x.cif", text}}));
}

/// With arbitrary values for the names.
Numbers numbers_of(const Matrix& matrix) {
  Numbers numbers{};
  for (int entry = 0; entry < 9; ++entry) {
    for (const auto& [name, factor] : matrix[entry / 3][entry % 3])
      numbers[entry / 3][entry % 3] += factor.value() * std::sin(1.0 + name * name);
  }
  return numbers;
}

/// The largest entry of R M R^T - image.
double mismatch(const Numbers& rotation, const Matrix& matrix, const Matrix& image) {
  const Numbers before = numbers_of(matrix);
  Numbers change = numbers_of(image);
  double largest = 0;
  for (int entry = 0; entry < 9; ++entry) {
    double& value = change[entry / 3][entry % 3];
    for (int old = 0; old < 9; ++old)
      value -= rotation[entry / 3][old / 3] * before[old / 3][old % 3] * rotation[entry % 3][old % 3];
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

double worst_mismatch(const Lattice& lattice, const std::vector<SiteMotion>& motions) {
  std::map<BondKey, Matrix> matrices;
  for (const Bond& bond : lattice.bonds) {
    for (const Bond& way : {bond, reversed(bond)}) matrices[{way.from, way.to, way.cell}] = bond_matrix(way);
  }
  double worst = 0;
  for (const SiteMotion& motion : motions) {
    for (const Bond& bond : lattice.bonds) {
      const Bond image = motion(bond);
      worst = std::max(worst,
                       mismatch(motion.rotation, bond_matrix(bond), matrices.at({image.from, image.to, image.cell})));
    }
    for (std::size_t site = 0; site < lattice.sites.size(); ++site) {
      for (const auto member : {&Site::g, &Site::single_ion}) {
        worst = std::max(worst, mismatch(motion.rotation, (lattice.sites[site].*member).value_or(Matrix{}),
                                         (lattice.sites[motion.sites[site]].*member).value_or(Matrix{})));
      }
    }
  }
  return worst;
}

const std::string pyrochlore = cubic("F d -3 m :2", "Ni1 .5 .5 .5 1");
const std::string triangular = structure("R -3 m", {3.4, 3.4, 25, 90, 90, 120}, "Ni1 0 0 0 1");

}  // namespace

TEST_CASE("the pyrochlore and triangular lattices have their four couplings") {
  CHECK(anisotropic(pyrochlore, 3).couplings.size() == 4);
  const Lattice layers = anisotropic(triangular, 4);
  REQUIRE(layers.couplings.size() == 4);
  CHECK_THAT(lattice_yaml(layers), Contains("sqrt(3)") && !Contains("_D"));
  // The names are those of the bond along x, as in the literature.
  CHECK_THAT(lattice_summary(loaded_structure(triangular, 4), Spin{}), Contains("[[a, 0, 0], [0, b, d], [0, d, c]]"));
  CHECK(model_from("lattice:\n" + lattice_yaml(layers, "  ")).lattice.bonds == layers.bonds);
  CHECK(to_text(curie_weiss_temperature({layers, Spin{}}), layers.couplings) == "3/2*J1");
}

TEST_CASE("Moriya's rules hold") {
  // A centre of inversion forbids the DM vector, and the polar square lattice has it across each bond, in the plane.
  CHECK(anisotropic(triangular, 4, "anisotropy: dm").couplings == Names{"J1"});
  const Lattice polar = anisotropic(structure("P 4 m m", {4, 4, 9, 90, 90, 90}, "Ni1 0 0 0 1"), 5, "anisotropy: dm");
  REQUIRE(polar.bonds.size() == 2);
  CHECK(polar.bonds[0].cell == Cell{0, 1, 0});
  CHECK(to_text(bond_matrix(polar.bonds[0]), polar.couplings) == "{xx: J1, yy: J1, yz: J1_Dx, zy: -J1_Dx, zz: J1}");
  CHECK(to_text(bond_matrix(polar.bonds[1]), polar.couplings) == "{xx: J1, xz: J1_Dx, yy: J1, zx: -J1_Dx, zz: J1}");
}

TEST_CASE("sites get the g and the single-ion term of their symmetry") {
  const Lattice axial = anisotropic(triangular, 4, "spin: 1\nanisotropy: [g, single_ion]");
  CHECK(axial.couplings == Names{"D_Ni1", "J1"});
  CHECK(axial.g_names == Names{"gxx_Ni1", "gzz_Ni1"});
  CHECK(anisotropic(triangular, 4, "anisotropy: single_ion").couplings == Names{"J1"});
  CHECK(anisotropic(cubic("P m -3 m", "Ni1 0 0 0 1"), 8, "spin: 1\nanisotropy: single_ion").couplings == Names{"J1"});
  CHECK_THAT(lattice_summary(loaded_structure(triangular, 4), Spin{}),
             Contains("site Ni1 (g, single_ion): [[a, 0, 0], [0, a, 0], [0, 0, b]]"));
  CHECK_THAT(refusal([] { model_from("lattice: square\nanisotropy: all"); }), Contains("needs the space group"));
}

TEST_CASE("rhombohedral axes are turned, and give the same model as hexagonal ones") {
  const double edge = std::sqrt(3.4 * 3.4 / 3 + 25.0 * 25 / 9);
  const double angle = 2 * std::asin(1.7 / edge) * 180 / std::acos(-1.0);
  const Lattice turned = anisotropic(structure("R -3 m", {edge, edge, edge, angle, angle, angle}, "Ni1 0 0 0 1"), 4);
  CHECK(turned.couplings.size() == 4);
  for (const Bond& bond : turned.bonds) CHECK(bond_vector(turned, bond)[2] == Approx(0).margin(1e-9));
}

TEST_CASE("the model is invariant under its space group") {
  for (const std::string group : {"P 1 21/c 1", "P n m a", "P -4 21 m", "P 43 21 2", "P 31 2 1", "R -3", "P 63/m m c",
                                  "P 61", "P 21 3", "F -4 3 m"}) {
    const int number = settings_of_symbol(group).at(0).number;
    const double gamma = number >= 143 && number < 195 ? 120 : 90;
    for (const std::string atom : {"Ni1 0 0 0 1", "Ni1 0.14 0.14 0.14 1"}) {
      INFO(group << ", " << atom);
      const std::string text = structure(group, {7, 7, 7, 90, number < 16 ? 101.0 : 90.0, gamma}, atom);
      const double cutoff = atom == "Ni1 0 0 0 1" ? 7.1 : 4.5;
      const Lattice lattice = anisotropic(text, cutoff, "spin: 1\nanisotropy: all");
      CHECK_FALSE(Model{lattice, Spin{}}.is_isotropic());
      CHECK(worst_mismatch(lattice, loaded_structure(text, cutoff).motions) < 1e-9);
    }
  }
}
