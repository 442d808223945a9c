// Stevens operators, the keys that add them, and the crystal fields that space groups allow.
#include <cmath>
#include <numbers>
#include <valarray>

#include "catch.hpp"
#include "formats/lattice/inline_lattice.hpp"
#include "formats/lattice/summary.hpp"
#include "lattice/crystals.hpp"
#include "model/adjacency.hpp"
#include "model/availability.hpp"
#include "model/primitive_cell.hpp"
#include "model/rare_earths.hpp"
#include "model/same_model.hpp"
#include "store/series_layout.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

using Complex = std::complex<double>;
using CouplingNames = std::vector<std::string>;
using Directions = std::array<Triple, 3>;
constexpr Directions model_axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// A matrix between the 16 states of J = 15/2, by rows.
using Operator = std::valarray<Complex>;
constexpr std::size_t states = 16;
constexpr double casimir = 7.5 * 8.5;

Operator product(const Operator& a, const Operator& b) {
  Operator result(states * states);
  for (std::size_t entry = 0; entry < result.size(); ++entry) {
    for (std::size_t k = 0; k < states; ++k)
      result[entry] += a[entry / states * states + k] * b[k * states + entry % states];
  }
  return result;
}

double size_of(const Operator& a) {
  double sum = 0;
  for (const Complex& entry : a) sum += std::norm(entry);
  return std::sqrt(sum);
}

/// n . S, as in a textbook.
Operator spin_along(const Triple& n) {
  Operator spin(states * states);
  for (std::size_t row = 0; row < states; ++row) {
    const double m = 7.5 - static_cast<double>(row);
    spin[row * (states + 1)] = n[2] * m;
    if (row == 0) continue;
    const Complex up = Complex(n[0], -n[1]) * std::sqrt(casimir - m * (m + 1)) / 2.0;
    spin[(row - 1) * states + row] = up;
    spin[row * states + row - 1] = std::conj(up);
  }
  return spin;
}

/// Hutchings' table, in any axes: O_kq = (f T + T f) / 4, with T = S+^q + S-^q or (S+^q - S-^q) / i, and these factors
/// of 1, Sz, Sz^2, ... in f.
Operator tabulated(Stevens which, const Directions& axes) {
  constexpr double x = casimir;
  const std::map<Stevens, std::vector<double>> factors{
      {{1, 0}, {0, 1}},
      {{1, 1}, {1}},
      {{2, 0}, {-x, 0, 3}},
      {{2, 1}, {0, 1}},
      {{2, 2}, {1}},
      {{4, 0}, {3 * x * x - 6 * x, 0, 25 - 30 * x, 0, 35}},
      {{4, 1}, {0, -3 * x - 1, 0, 7}},
      {{4, 2}, {-x - 5, 0, 7}},
      {{4, 3}, {0, 1}},
      {{4, 4}, {1}},
      {{6, 0}, {-5 * x * x * x + 40 * x * x - 60 * x, 0, 105 * x * x - 525 * x + 294, 0, 735 - 315 * x, 0, 231}},
      {{6, 1}, {0, 5 * x * x - 10 * x + 12, 0, 15 - 30 * x, 0, 33}},
      {{6, 2}, {x * x + 10 * x + 102, 0, -18 * x - 123, 0, 33}},
      {{6, 3}, {0, -3 * x - 59, 0, 11}},
      {{6, 4}, {-x - 38, 0, 11}},
      {{6, 5}, {0, 1}},
      {{6, 6}, {1}}};
  Operator power(states * states);
  power[std::slice(0, states, states + 1)] = Complex(1);
  Operator up = power;
  Operator down = power;
  for (int i = 0; i < std::abs(which.q); ++i) {
    up = product(up, spin_along(axes[0]) + Complex(0, 1) * spin_along(axes[1]));
    down = product(down, spin_along(axes[0]) - Complex(0, 1) * spin_along(axes[1]));
  }
  Operator f(states * states);
  for (const double factor : factors.at({which.rank, std::abs(which.q)})) {
    f += Complex(factor / 4) * power;
    power = product(power, spin_along(axes[2]));
  }
  const Operator t = which.q >= 0 ? Operator(up + down) : Operator(Complex(0, -1) * (up - down));
  return product(f, t) + product(t, f);
}

Operator computed(Stevens which, const Directions& /*axes*/) {
  Operator matrix(states * states);
  const auto rows = stevens_matrix(which, states - 1);
  for (std::size_t entry = 0; entry < matrix.size(); ++entry) matrix[entry] = rows[entry / states][entry % states];
  return matrix;
}

/// The terms of a site, at values that give each rank a like share of the energy.
Operator field_of(const Lattice& lattice, int site, Operator (*operator_of)(Stevens, const Directions&) = computed,
                  const Directions& axes = model_axes) {
  std::vector<double> values;
  values.reserve(lattice.couplings.size());
  for (const std::string& name : lattice.couplings) {
    values.push_back(std::sin(1.0 + 3.0 * static_cast<double>(values.size())) * std::pow(0.1, name[1] - '0'));
  }
  Operator sum(states * states);
  for (const auto& [which, form] : lattice.sites[site].stevens)
    sum += Complex(value_of(form, values)) * operator_of(which, axes);
  return sum;
}

std::string erbium_job(const std::string& more) {
  return "lattice: {cif: x.cif, magnetic: Er, cutoff: 7.5}\ncouplings: {J1: 0}\n" + more;
}

Model erbium_in(const std::string& text, const std::string& more = "") {
  return model_from(erbium_job("anisotropy: crystal_field\n" + more), {{"x.cif", text}});
}

int parameters_of(const Model& model) {
  return static_cast<int>(
      std::ranges::count_if(model.lattice.couplings, [](const std::string& name) { return name[0] == 'B'; }));
}

const std::string two_sites =
    "lattice:\n  vectors: [[1]]\n  sites:\n"
    "    Er: {position: [0], spin: 15/2, g: 6/5, levels: 4, crystal_field: {B20: B20, B43: B43 - sqrt(3)*B20, B4-3: "
    "C43}}\n"
    "    Tm: {position: [0.5], spin: 1/2, g: 2, linear: {x: -Delta}}\n"
    "  bonds: [{coupling: J, from: Er, to: Tm}, {coupling: J, from: Tm, to: Er, cell: [1]}]\n";

}  // namespace

TEST_CASE("the Stevens operators are those of Hutchings' table") {
  for (const std::vector<Stevens>& operators : {linear_operators(), crystal_field_operators()}) {
    for (const Stevens which : operators) {
      CAPTURE(which.key());
      CHECK(size_of(computed(which, model_axes) - tabulated(which, model_axes)) <
            1e-12 * size_of(computed(which, model_axes)));
    }
  }
  CHECK(stevens_matrix({2, 0}, 2)[1][1].real() == Approx(-2));
  CHECK(stevens_matrix({4, 0}, 3)[0][0] == Complex(0));
}

TEST_CASE("a crystal field has the parameters of its point group, and is invariant under the space group") {
  const std::array<double, 6> cube{7, 7, 7, 90, 90, 90};
  const std::array<double, 6> hexagonal{7, 7, 9, 90, 90, 120};
  const std::vector<std::tuple<std::string, std::array<double, 6>, std::string, int>> cases{
      {"F m -3 m", cube, "0 0 0", 2},
      {"F d -3 m :2", cube, ".5 .5 .5", 6},
      {"P 21 3", cube, ".14 .14 .14", 9},
      {"P m -3 m", cube, ".5 0 0", 5},
      {"P 2 3", cube, "0 0 0", 3},
      {"P 42/m n m", cube, "0 0 0", 9},
      {"R -3 m", hexagonal, ".5 0 0", 15},
      {"R -3 m", hexagonal, "0 0 0", 6},
      {"P 63/m m c", hexagonal, ".3333 .6667 .25", 4},
      {"P 31", hexagonal, ".3 .1 .2", 27}};
  for (const auto& [group, cell, position, count] : cases) {
    INFO(group << ", " << position);
    const Files files{{"x.cif", structure(group, cell, "Er1 " + position + " 1")}};
    const Model model = erbium_in(files.at("x.cif"));
    CHECK(parameters_of(model) == count);
    const Setting job = parse_yaml(erbium_job(""), "job.yaml");
    const std::vector<SiteMotion> motions = load_lattice(job.children.front(), "", reader_of(files)).motions;
    for (std::size_t n = 0; n < motions.size(); n += 1 + motions.size() / 10) {
      Directions turned{};
      for (int entry = 0; entry < 9; ++entry) turned[entry / 3][entry % 3] = motions[n].rotation[entry % 3][entry / 3];
      // A mirror acts on a spin as the half turn does.
      const double sign = as_columns(turned).determinant();
      for (int entry = 0; entry < 9; ++entry) turned[entry / 3][entry % 3] *= sign;
      const Operator image = field_of(model.lattice, motions[n].sites[0]);
      CHECK(size_of(field_of(model.lattice, 0, tabulated, turned) - image) < 1e-9 * size_of(image));
    }
  }
}

TEST_CASE("the parameters of a crystal field are those of the local axes") {
  const Model cube = erbium_in(cubic("F m -3 m", "Er1 0 0 0 1"));
  CHECK(to_text(cube.lattice.sites[0].stevens, cube.lattice.couplings) ==
        "{B40: B40_Er1, B44: 5*B40_Er1, B60: B60_Er1, B64: -21*B60_Er1}");

  // A site of the pyrochlore lattice is one ion with z along its threefold axis.
  const Model lattice = erbium_in(cubic("F d -3 m :2", "Er1 .5 .5 .5 1"), "keep: J1");
  REQUIRE(lattice.lattice.couplings == CouplingNames{"B20_Er1", "B40_Er1", "B43_Er1", "B60_Er1", "B63_Er1", "B66_Er1"});
  const Model ion = model_from(
      "lattice: {sites: {Er: [0]}}\nion: Er3+\ncrystal_field: {B20: B20, B40: B40, B43: B43, B60: B60, B63: B63, B66: "
      "B66}");
  const double a = 1 / std::sqrt(6.0);
  const double b = 1 / std::numbers::sqrt2;
  const double c = 1 / std::numbers::sqrt3;
  const Operator wanted = field_of(ion.lattice, 0, tabulated, {{{a, a, -2 * a}, {-b, b, 0}, {c, c, c}}});
  CHECK(size_of(field_of(lattice.lattice, 0) - wanted) < 1e-10 * size_of(wanted));
  CHECK(model_from("spin: 15/2\nlattice:\n" + lattice_yaml(lattice.lattice, "  ")).lattice.sites[3].stevens ==
        lattice.lattice.sites[3].stevens);
}

TEST_CASE("a crystal field that is written out must fit the structure") {
  const auto warnings = [](const std::string& text, const std::string& field) {
    return job_of(erbium_job("series: {clusters: 1}\ncrystal_field: " + field), {{"x.cif", text}}).warnings;
  };
  CHECK(warnings(cubic("F m -3 m", "Er1 0 0 0 1"), "{B40: B, B44: 5*B}").empty());
  CHECK_THAT(warnings(cubic("F m -3 m", "Er1 0 0 0 1"), "{B40: B}").at(0), Contains("breaks the symmetry"));
  CHECK_THAT(warnings(cubic("P m -3 m", "Er1 0 0 .5 1"), "{B20: B}").at(0), Contains("turned for each site"));
  const std::string rhombohedral = structure("R -3 m", {7, 7, 7, 80, 80, 80}, "Er1 0 0 0 1");
  CHECK_THAT(warnings(rhombohedral, "{B20: B}").at(0), Contains("breaks the symmetry"));
  CHECK(warnings(rhombohedral, "{B20: B}\nanisotropy: g").empty());
}

TEST_CASE("a crystal field has only the ranks that its site can use") {
  const std::string layer = structure("R -3 m", {7, 7, 20, 90, 90, 120}, "Er1 0 0 0 1");
  CHECK(parameters_of(erbium_in(layer, "spin: 1/2")) == 0);
  CHECK(parameters_of(erbium_in(layer, "spin: 3/2")) == 1);
  CHECK(parameters_of(erbium_in(layer, "spin: 5/2")) == 3);
  CHECK(parameters_of(erbium_in(layer, "single_ion: D")) == 5);
  CHECK_FALSE(model_from(erbium_job("spin: 15/2\nanisotropy: all"), {{"x.cif", layer}}).has_crystal_field());
  CHECK_THAT(site_warnings(model_from("lattice: chain\nspin: 1\ncrystal_field: {B40: B}")).at(0),
             Contains("rank above 2S"));
}

TEST_CASE("a rare-earth ion with a crystal field brings its J and its Lande factor") {
  std::string table;
  for (const char* element :
       {"La", "Ce", "Pr", "Nd", "Pm", "Sm", "Eu", "Gd", "Tb", "Dy", "Ho", "Er", "Tm", "Yb", "Lu", "Fe"}) {
    if (const auto ion = ground_multiplet(element, 3))
      table += fmt::format("{} {} {}, ", element, ion->j.name(), ion->g.get_str());
  }
  CHECK(table ==
        "Ce 5/2 6/7, Pr 4 4/5, Nd 9/2 8/11, Pm 4 3/5, Sm 5/2 2/7, Gd 7/2 2, Tb 6 3/2, Dy 15/2 4/3, Ho 8 5/4, Er 15/2 "
        "6/5, Tm 6 7/6, Yb 7/2 8/7, ");
  const std::string text = cubic("F m -3 m", "Er1 0 0 0 1");
  const Model model = erbium_in(text);
  CHECK(model.spin == Spin{15});
  CHECK(model.lattice.sites[0].ion == "Er3+");
  CHECK(to_text(model.g_of(0)[2][2], {}) == "6/5");
  CHECK(erbium_in(text, "g: g").lattice.g_names == CouplingNames{"g"});
  CHECK_FALSE(erbium_in(text, "spin: 2").has_g());  // an effective spin has another g
  const Job plain = job_of(erbium_job("series: {free_energy: 2}"), {{"x.cif", text}});
  CHECK(plain.model.spin == Spin{1});
  CHECK_THAT(plain.warnings.at(0), Contains("Er3+ has J = 15/2, which 'anisotropy: crystal_field' brings"));
}

TEST_CASE("linear and crystal-field terms are parts of the model") {
  const Model model = model_from(two_sites);
  CHECK(model.lattice.couplings == CouplingNames{"B20", "B43", "C43", "Delta", "J"});
  CHECK((model.has_linear() && model.has_crystal_field() && !model.is_isotropic() && !model.conserves_sz()));
  CHECK(model_from("lattice: chain\nspin: 2\nlinear: [0, 0, h]\ncrystal_field: {B40: B}").conserves_sz());
  CHECK(decode_model(encode_model(model)).lattice == model.lattice);
  CHECK(model_from("lattice:\n" + lattice_yaml(model.lattice, "  ")).lattice == model.lattice);
  CHECK_THAT(lattice_summary({model.lattice, {}}, model.spin),
             Contains("linear term of Tm = {x: -Delta}") && Contains("B4-3: C43"));
  for (const auto& [old_part, new_part] :
       {std::pair("x: -Delta", "y: -Delta"), std::pair("B4-3", "B4-2"), std::pair("levels: 4", "levels: 2")}) {
    CHECK(difference_between(model, model_from(replaced(two_sites, old_part, new_part))));
  }
  CHECK_FALSE(model_from(two_sites + "couplings: {Delta: 0}").has_linear());

  const Model dimer =
      model_from("lattice: dimer\nspin: 1\nlinear: {x: h}\ncrystal_field: {B20: B}\nsites: {B: {linear: {x: -h}}}");
  CHECK(to_text(dimer.lattice.sites[1].stevens, dimer.lattice.couplings) == "{x: -h, B20: B}");
  CHECK(Adjacency(dimer.lattice).site_kinds == std::vector{0, 1});
}

TEST_CASE("mistakes with Stevens terms get their remedy") {
  const auto refused = [](const std::string& more) {
    return refusal([&] { job_of("lattice: chain\nspin: 1\nseries: {free_energy: 4}\n" + more); });
  };
  CHECK_THAT(refused("linear: {x: h}"), Contains("job.yaml:3:") && Contains("'series: {clusters: 6}'"));
  CHECK_THAT(refused("crystal_field: {B20: B}"), Contains("'series: {clusters: 6}'") && Contains("D = 3 B20"));
  CHECK_THAT(refused("crystal_field: {B23: B}"), Contains("job.yaml:4: unknown key 'B23'"));
  CHECK_THAT(refused("crystal_field: {B2-2: B2-2}"), Contains("write B2-2: B2m2"));
  CHECK_THAT(refused("crystal_field: {B20: 0.3}"), Contains("under 'defaults'"));
  CHECK_THAT(refused("linear: h"), Contains("{x: -Delta}"));
  CHECK(why_unavailable(model_from(two_sites), {.clusters = 2}).empty());
}
