// A lattice keeps the a, b and c of its file.
#include <algorithm>
#include <cmath>

#include "catch.hpp"
#include "formats/lattice/inline_lattice.hpp"
#include "lattice/crystals.hpp"
#include "model/geometry.hpp"
#include "store/series_layout.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

/// To three decimals.
std::string axes_text(const Lattice& lattice) {
  const CrystalAxes axes = crystal_axes(lattice);
  std::string text = axes.known ? "" : "perhaps ";
  for (const auto& axis : axes.abc) {
    for (const double x : axis) text += fmt::format("{:g},", std::round(x * 1000) / 1000 + 0.0);
    text.back() = ';';
  }
  return text;
}

/// A square lattice with a = 4 and c = 9, in a cell that is twice as large.
std::string magnetic_cif(const std::string& operations, const std::string& transform) {
  return fmt::format(
      "data_x\n_parent_space_group.child_transform_Pp_abc '{}'\n_cell_length_a 5.656854\n_cell_length_b 5.656854\n"
      "_cell_length_c 9\n{}\nloop_\n_atom_site_label\n_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\nCu1 "
      "0 0 0\n",
      transform, operations);
}

const std::string plain_operations =
    "_space_group_symop_magn_operation.xyz "
    "x,y,z,+1\nloop_\n_space_group_symop_magn_centering.xyz\nx,y,z,+1\nx+1/2,y+1/2,z,-1";

}  // namespace

TEST_CASE("the axes of a centred cell last through YAML and the results file") {
  for (const char* group : {"I m m m", "C m m m", "A m m m", "F m m m"}) {
    const Lattice lattice = crystal(structure(group, {4, 5, 7, 90, 90, 90}, "Cu1 0 0 0 1"), "magnetic: Cu, cutoff: 5");
    const Lattice written = model_from("lattice:\n" + lattice_yaml(lattice, "  ")).lattice;
    for (const Lattice& copy : {lattice, written, decode_model(encode_model({written, Spin{}})).lattice}) {
      CHECK(axes_text(copy) == "4,0,0;0,5,0;0,0,7;");
    }
    for (const Point& vector : vectors_in_axes(lattice)) {
      for (const double x : vector) CHECK(std::remainder(x, 0.5) == Approx(0).margin(1e-12));
    }
  }
}

TEST_CASE("the axes turn with the lattice") {
  const Files files{{"x.cif", structure("R -3 m", {5, 5, 5, 50, 50, 50}, "Cu1 0 0 0 1")}};
  const Lattice lattice = model_from("lattice: {cif: x.cif, magnetic: Cu, cutoff: 4.5}\nanisotropy: g", files).lattice;
  const CrystalAxes axes = crystal_axes(lattice);
  for (const int across : {0, 1})
    CHECK(axes.abc[0][across] + axes.abc[1][across] + axes.abc[2][across] == Approx(0).margin(1e-9));
}

TEST_CASE("a magnetic CIF has the axes of its parent structure") {
  const std::string options = "magnetic: Cu, cutoff: 4.5";
  CHECK(axes_text(crystal(magnetic_cif(plain_operations, "a+b,-a+b,c;0,0,0"), options)) ==
        "2.828,-2.828,0;2.828,2.828,0;0,0,9;");
  CHECK(axes_text(crystal(magnetic_cif(plain_operations, "a,b,c;0,0,0"), options)) == "5.657,0,0;0,5.657,0;0,0,9;");
  for (const char* transform : {"a,a,c;0,0,0", "none"}) {
    CHECK_THAT(cif_warnings(magnetic_cif(plain_operations, transform), options),
               Contains("refer to the magnetic cell"));
  }
}

TEST_CASE("an incommensurate magnetic CIF gives its basic structure") {
  const std::string operations =
      "_space_group_symop_magn_ssg_operation.algebraic x1,x2,x3,x4,+1\nloop_\n"
      "_space_group_symop_magn_ssg_centering.algebraic\nx1,x2,x3,x4,+1\nx1+1/2,x2+1/2,x3,x1-x4+1/2,-1";
  CHECK(neighbours_of(crystal(magnetic_cif(operations, "a,b,c;0,0,0"), "magnetic: Cu, cutoff: 4.5")) == "J1:4");
}

TEST_CASE("the primitive vectors of a centred cell are never taken for its axes") {
  for (const std::string group : {"I m m m", "C m m m", "A m m m", "F m m m", "C 1 2/m 1", "I 1 2/m 1", "R -3 m"}) {
    std::array<double, 3> lengths{3.1, 4.3, 9.7};
    do {
      const bool is_hexagonal = group[0] == 'R';
      const std::array<double, 6> cell{lengths[0], lengths[is_hexagonal ? 0 : 1],     lengths[2],
                                       90,         group.ends_with('1') ? 103.0 : 90, is_hexagonal ? 120.0 : 90};
      Lattice lattice = crystal(structure(group, cell, "Cu1 0 0 0 1"), "magnetic: Cu, cutoff: 6");
      lattice.axes.reset();  // as in a job that an earlier release wrote
      INFO(lattice_yaml(lattice));
      CHECK_FALSE(crystal_axes(lattice).known);
    } while (std::ranges::next_permutation(lengths).found);
  }
  for (const char* vectors : {"[[4, 0, 0], [-2, 2*sqrt(3), 0], [0, 0, 9]]", "[[4, 0, 0], [0, 5, 0], [-1.3, 0, 9]]"}) {
    CHECK(crystal_axes(lattice_of(fmt::format("{{vectors: {}, sites: {{A: [0, 0, 0]}}, shells: 1}}", vectors))).known);
  }
}

TEST_CASE("a lattice without axes has its vectors, if they can be axes") {
  CHECK(axes_text(lattice_of("triangular")) == "1,0,0;0.5,0.866,0;0,0,1;");
  CHECK(axes_text(lattice_of("simple-cubic")) == "1,0,0;0,1,0;0,0,1;");
  CHECK(axes_text(lattice_of("fcc")) == "perhaps 1,0,0;0,1,0;0,0,1;");
  CHECK_THAT(lattice_refusal("{vectors: [[1]], axes: [[1]], sites: {A: [0]}, shells: 1}"),
             Contains("give three vectors"));

  Datasets older = encode_model({lattice_of("simple-cubic"), Spin{}});
  older.erase("model/axes");
  const Model model = decode_model(older);
  CHECK(axes_text(model.lattice) == "perhaps 1,0,0;0,1,0;0,0,1;");
  CHECK(encode_model(model) == older);
}
