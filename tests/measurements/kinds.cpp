// Specific heats, isotherms, crystal directions and scattering patterns, all made up.
#include <fmt/format.h>

#include <cmath>

#include "measurements/reading.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

using Kind = CurveKind;
using Labels = std::vector<std::string>;
using Axes = std::vector<std::array<double, 3>>;

constexpr double molar_gas_constant = 8.314462618;
constexpr double emu_per_magneton = 5584.939;

MeasuredFile read_kind(Kind kind, const std::string& bytes, const std::string& arguments = "",
                       const std::string& name = "data") {
  MeasuredFile file = read_file(bytes, arguments, name);
  for (const MeasuredCurve& curve : file.curves) CHECK(curve.kind == kind);
  return file;
}

Labels labels_of(const MeasuredFile& file) {
  Labels labels(file.curves.size());
  std::ranges::transform(file.curves, labels.begin(), &MeasuredCurve::label);
  return labels;
}

/// C / R = 0.1, 0.3 and 0.2 at 2, 4 and 8 K, times factor * T^power.
void check_heat(const std::string& heading, double factor, int power = 0, const std::string& arguments = "") {
  CAPTURE(heading);
  std::string bytes = "T (K);" + heading + "\n";
  for (const auto& [t, c] : {std::pair{2, 0.1}, {4, 0.3}, {8, 0.2}})
    bytes += fmt::format("{};{}\n", t, c * factor * std::pow(t, power));
  MeasuredFile file{{MeasuredCurve{}}, {}};
  CHECK_NOTHROW(file = read_kind(Kind::specific_heat, bytes, arguments));
  CHECK_THAT(each(file.curves.front(), &MeasuredPoint::value), close_to({0.1, 0.3, 0.2}));
}

/// M = B / T in Bohr magnetons, at 1, 2 and 3 T, and at 2 and 4 K.
void check_isotherms(const std::string& bytes, const std::string& arguments = "") {
  CAPTURE(bytes);
  MeasuredFile file;
  CHECK_NOTHROW(file = read_kind(Kind::magnetisation, bytes, arguments));
  CHECK(labels_of(file) == Labels{"2 K", "4 K"});
  for (const MeasuredCurve& curve : file.curves) {
    const double t = curve.points.front().temperature;
    CHECK_THAT(each(curve, &MeasuredPoint::field), close_to({1, 2, 3}));
    CHECK_THAT(each(curve, &MeasuredPoint::value), close_to({1 / t, 2 / t, 3 / t}));
  }
}

const std::string magnetometer_header =
    "[Header]\nINFO,1000,SAMPLE_MASS\nINFO,5584.939,SAMPLE_MOLECULAR_WEIGHT\n[Data]\nTemperature (K),Magnetic Field "
    "(Oe),Moment (emu)\n";

}  // namespace

TEST_CASE("a specific heat is read in its usual units") {
  const double r = molar_gas_constant;
  for (const char* heading :
       {"C (J/mol/K)", "Cp (J mol^-1 K^-1)", "C_J_per_mol_K", "Specific heat [J/(mol K)]", "C_p / J K-1 mol-1",
        "y (J/mol-Cu K)", "Heat capacity (J/mole-K)", "Cm (J/Kmol)", "$C_p$ (J mol$^{-1}$ K$^{-1}$)"}) {
    check_heat(heading, r);
  }
  for (const char* heading : {"C/R", "C (R)", "C_mag/R", "C/k_B", "C/(N k_B)", "C (k_B per spin)"})
    check_heat(heading, 1);
  for (const char* heading :
       {"C/T (J/mol/K^2)", "Cp/T (J mol⁻¹ K⁻²)", "C/T (J/mol/K/K)", "C_over_T_J_per_mol_K2", "y (J/mol K2)"}) {
    check_heat(heading, r, -1);
  }
  check_heat("C/T (mJ/mol K²)", 1000 * r, -1);
  check_heat("C (cal/mol K)", r / 4.184);
  check_heat("C (mJ/g/K)", 1000 * r / 250, 0, "--molar-mass 250");
  check_heat("C (J/kg K)", 1000 * r / 250, 0, "--molar-mass 250");
  check_heat("HC (µJ/K)", 1e6 * r * 2 * 0.005 / 250, 0, "--mass 5 --molar-mass 250 --spins-per-formula 2");
  check_heat("C", r, 0, "--unit J/mol/K");
  CHECK_THAT(refusal("T,C\n1,2\n2,3\n"), Contains("has no unit; give --unit, such as J/mol/K"));
  CHECK_THAT(refusal("T,C/T (J/mol/K)\n1,2\n2,3\n"), Contains("not a unit of that"));
  CHECK_THAT(refusal("T,C (J/gat-K)\n1,2\n2,3\n"), Contains("give --atoms-per-formula"));
  check_heat("C (J/gat-K)", r / 6, 0, "--atoms-per-formula 6");
  CHECK_THAT(refusal("T,C (J/g/K)\n1,2\n2,3\n"), Contains("molar specific heat; give --molar-mass"));
}

TEST_CASE("a specific heat has a curve for each field") {
  for (const char* bytes :
       {"B_T,T_K,C/R\n0,2,1\n0,3,1\n0,4,1\n3,2,5\n3,3,5\n3,4,5\n", "T,C/R (0 T),C/R (3 T)\n2,1,5\n3,1,5\n4,1,5\n",
        "T,C/R 0T,T,C/R H=30kOe\n2,1,2,5\n3,1,3,5\n4,1,4,5\n5,1,,\n",
        "# B = 0 T\nT C/R\n2 1\n3 1\n4 1\n\n# B = 3 T\nT C/R\n2 5\n3 5\n4 5\n"}) {
    CAPTURE(bytes);
    const MeasuredFile file = read_kind(Kind::specific_heat, bytes);
    REQUIRE(labels_of(file) == Labels{"0 T", "3 T"});
    CHECK_THAT(each(file.curves[1], &MeasuredPoint::field), close_to({3, 3, 3}));
    CHECK_THAT(each(file.curves[1], &MeasuredPoint::value), close_to({5, 5, 5}));
    for (const char* choice : {"--field 3T", "--sweep 2"}) {
      const MeasuredFile chosen = read_file(bytes, choice);
      CHECK((chosen.curves.size() == 1 && chosen.curves[0].points[0].field == 3));
    }
  }
  const std::string bare = "T,C/R\n2,1\n3,1\n";
  CHECK_THAT(warnings_of(read_file(bare)), Contains("assumed zero field"));
  CHECK(read_file(bare, "--field 2T").curves[0].points[0].field == 2);
  CHECK(read_file(bare, "", "heat_1p5T.csv").curves[0].points[0].field == 1.5);
}

TEST_CASE("a file can say that its specific heat is the magnetic part") {
  const auto magnetic = [](const std::string& top) {
    return read_file(top + "\n2,1,1\n3,2,2\n").curves.at(0).magnetic_only;
  };
  CHECK(magnetic("T,C_total/R,C_mag/R"));
  CHECK(magnetic("# magnetic specific heat\nT,C/R,x"));
  CHECK_FALSE(magnetic("T,C/R,C_lattice/R"));
  CHECK_FALSE(magnetic("# the lattice part is not subtracted\nT,C/R,x"));
}

TEST_CASE("a raw PPMS heat capacity file is read, with its repeated points") {
  std::string bytes =
      "[Header]\nINFO,5,MASS:Sample Mass (mg)\nINFO,9,MASSERR:Sample Mass Error (mg)\nINFO,250,MOLWGHT:Formula Weight "
      "(g/mole)\n[Data]\n"
      "Time Stamp (Seconds),Comment (),Puck Temp (Kelvin),Field (Oersted),Sample Temp (Kelvin),Samp HC (\xB5J/K),"
      "Samp HC Err (\xB5J/K),Total HC (\xB5J/K),Samp HC/Temp (\xB5J/K/K)\n1,CALFILE: puck\n";
  for (const double field : {-0.3, 9e4, 4.0}) {
    for (const double t : {8, 8, 2, 4})
      bytes += fmt::format("1,,1,{},{},{},{},1,1\n", field, t, 20 * molar_gas_constant * t, molar_gas_constant);
  }
  const MeasuredFile file = read_kind(Kind::specific_heat, bytes);
  REQUIRE(labels_of(file) == Labels{"0 T", "9 T"});
  CHECK_THAT(each(file.curves[0], &MeasuredPoint::field), close_to(std::vector(8, 0.0)));
  CHECK_THAT(each(file.curves[1], &MeasuredPoint::value), close_to({2, 4, 8, 8}));
  CHECK_THAT(each(file.curves[1], &MeasuredPoint::error), close_to(std::vector(4, 0.05)));
}

TEST_CASE("isotherms are read in every arrangement") {
  const std::string wide = "1,0.5,0.25\n2,1,0.5\n3,1.5,0.75\n";
  check_isotherms("B (T),M 2K (muB/f.u.),M 4K (muB/f.u.)\n" + wide);
  check_isotherms("μ0H (T),M_2K_muB,M (T = 4 K) [Nβ]\n" + wide);
  check_isotherms("H (T),2 K,4 K\n" + wide, "--unit muB");
  check_isotherms("Field,Moment,Moment\nT,muB,muB\n,2 K,4 K\n" + wide);
  check_isotherms("H (kOe) M(2K) H (kOe) M(4K)\n10 0.5 30 0.75\n20 1 20 0.5\n30 1.5 10 0.25\n", "--unit muB");
  check_isotherms("# T = 2 K\nB(T) M(muB)\n1 0.5\n2 1\n3 1.5\n# T = 4 K\n1 0.25\n2 0.5\n3 0.75\n");
  check_isotherms("T,B (T),M (muB)\n2,1,0.5\n4,1,0.25\n2,-2,-1\n4,2,0.5\n2,3,1.5\n4,3,0.75\n");
  std::string molar = "T,H (Oe),M (emu/mol),chi (emu/mol)\n";
  std::string raw = magnetometer_header;
  for (const double t : {2, 4}) {
    for (const double b : {3, 2, 1}) {
      molar += fmt::format("{},{},{},{}\n", t, 1e4 * b, emu_per_magneton * b / t, b);
      raw += fmt::format("{},{},{}\n", t, 1e4 * b, b / t);
    }
  }
  check_isotherms(molar);
  check_isotherms(raw);
}

TEST_CASE("one isotherm needs its temperature") {
  const std::string bytes = "H (T),M (emu/g)\n0,0\n1,1\n2,2\n";
  const std::string sample = "--molar-mass 5584.939";
  CHECK_THAT(refusal(bytes, sample), Contains("give --temperature"));
  CHECK(read_file(bytes, sample + " --temperature 5", "MvH_2K.dat").curves[0].points[0].temperature == 5);
  CHECK(read_file(bytes, sample, "MvH_1.8K.dat").curves[0].points[0].temperature == 1.8);
  CHECK_THAT(refusal("# T_N = 3 K\n" + bytes, sample), Contains("give --temperature"));
  const MeasuredFile bare =
      read_kind(Kind::magnetisation, "0 0\n1 1\n2 2\n", "--quantity M(H) --field-unit T --unit muB --temperature 2");
  CHECK_THAT(each(bare.curves[0], &MeasuredPoint::field), close_to({0, 1, 2}));
}

TEST_CASE("isotherms at many temperatures are not listed as sweeps of the temperature") {
  std::string loops;
  for (int t = 2; t <= 20; t += 2) {
    for (int b = 20; b >= 1; --b) loops += fmt::format("{},{},{}\n", t + 0.001 * (b % 3), 1000 * b, 0.1 * b / t);
  }
  CHECK(read_kind(Kind::magnetisation, magnetometer_header + loops).curves.size() == 10);
  CHECK(labels_of(read_file(magnetometer_header + loops, "--sweep 1,3")) == Labels{"2 K", "6 K"});
  CHECK(read_data(magnetometer_header + loops, "--field 1000").chi.size() == 10);
  std::string sweep;
  for (int t = 2; t <= 30; t += 2) sweep += fmt::format("{},500,0.01\n", t);
  CHECK(read_data(magnetometer_header + sweep + loops.substr(0, loops.find("\n4.") + 1)).chi.size() == 15);
}

TEST_CASE("a crystal direction comes from a heading, a comment, a column or an option") {
  const auto axes = [](const std::string& top, const std::string& arguments = "") {
    return read_file(top + " (emu/mol)\n10,0.04\n20,0.02\n", arguments)
        .curves.at(0)
        .direction.value_or(FieldDirection{})
        .axes;
  };
  CHECK(axes("T,chi").empty());
  CHECK(axes("T,chi_ac").empty());
  CHECK(axes("T,chi_c") == Axes{{0, 0, 1}});
  CHECK(axes("T,chi (H//b)") == Axes{{0, 1, 0}});
  CHECK(axes("# field along the a axis\nT,chi") == Axes{{1, 0, 0}});
  CHECK(axes("T,χ_ab") == Axes{{1, 0, 0}, {0, 1, 0}});
  CHECK(axes("# H ⊥ c\nT,chi") == Axes{{-1, 0, 0}, {0, -1, 0}});
  CHECK(axes("# H || [1-10]\nT,chi").at(0)[1] == Approx(-std::sqrt(0.5)));
  CHECK(axes("T,chi_c", "--direction 0,3,4") == Axes{{0, 0.6, 0.8}});
  CHECK(axes("T,chi_c", "--direction powder").size() == 3);

  MeasurementOptions options;
  options.anisotropic_model = true;
  for (const char* bytes : {"T,chi_a,chi_c\n10,0.04,0.06\n20,0.02,0.03\n40,0.01,0.02\n",
                            "T,chi,axis\n10,0.04,a\n10,0.06,c\n20,0.02,a\n20,0.03,c\n40,0.01,a\n40,0.02,c\n"}) {
    CHECK(labels_of(read_measured_file("data", bytes, options)) == Labels{"H || a", "H || c"});
    CHECK_THAT(refusal(bytes), Contains("choose"));
    CHECK(read_data(bytes, "--direction c").chi.front() == 0.06);
    CHECK(read_file(bytes, "--sweep all").curves.size() == 2);
  }
}

TEST_CASE("a powder pattern is read against Q, the angle or the spacing") {
  const auto check = [](const std::string& bytes, const std::string& arguments = "", const std::string& name = "data") {
    CAPTURE(bytes);
    REQUIRE(refusal(bytes, arguments, name) == "it was read");
    const MeasuredPoint point = read_kind(Kind::powder_scattering, bytes, arguments, name).curves.at(0).points.at(0);
    CHECK_THAT((std::vector{point.q[0], point.value, point.error, point.temperature}), close_to({1, 7, 0.5, 10}));
  };
  const std::string rows = "2 9 0.6\n1 7 0.5\n";
  check(rows, "--temperature 10", "diffuse.xye");
  check(rows, "", "diffuse_10K.xye");
  check(rows, "--quantity intensity --temperature 10");
  check("# T = 10 K\n" + rows, "", "a.XYE");
  check("# Temperature (K): 10\n# X , Y , E\n" + rows, "", "a.xye");
  check("# T=10\n# Q I err\n" + rows);
  check("T_K,Q_inv_A,I(Q) (arb. units),sigma\n10,1,7,0.5\n10,2,9,0.6\n");
  check("|Q| (nm^-1);Intensity 10 K;dI\n10;7;0.5\n20;9;0.6\n");
  check("Q\tdσ/dΩ\tError\nÅ⁻¹\tbarn\tbarn\n1\t7\t0.5\n2\t9\t0.6\n", "--temperature 10");
  check("error,I,T,Q\n0.5,7,10,1\n0.6,9,10,2\n");
  CHECK_THAT(refusal("T,I\n1,2\n2,3\n"), Contains("no column Q"));
  check("d (Å),counts,e\n6.2831853,7,0.5\n3,9,0.6\n", "--temperature 10");
  check("60 7 0.5\n90 9 0.6\n", "--temperature 10 --wavelength 6.2831853", "a.xye");
  CHECK_THAT(refusal("60 7 0.5\n90 9 0.6\n", "--temperature 10", "a.xye"), Contains("--wavelength"));
  CHECK_THAT(refusal("2θ (deg),I\n6,7\n9,9\n", "--temperature 10"), Contains("give --wavelength"));
  CHECK_THAT(refusal(rows, "", "a.xye"), Contains("give --temperature"));
  for (const char* bytes :
       {"Q,I_5K,err,I_20K,err\n1,7,1,3,2\n2,9,1,4,2\n", "Q,T,I,err\n1,5,7,1\n1,20,3,2\n2,5,9,1\n2,20,4,2\n"}) {
    const MeasuredFile file = read_file(bytes);
    REQUIRE(labels_of(file) == Labels{"5 K", "20 K"});
    CHECK_THAT(each(file.curves[1], &MeasuredPoint::error), close_to({2, 2}));
  }
}

TEST_CASE("a crystal's pattern has h, k and l") {
  const std::string rows = "1 0.5 0 9 0.6\n-1 0.25 2 7 0.5\n";
  for (const char* top : {"h k l I err\n", "# H K L Intensity sigma\n", "Qh(rlu) Qk(rlu) Ql(rlu) counts error\n", ""}) {
    const MeasuredFile file = read_kind(Kind::crystal_scattering, top + rows,
                                        *top == 0 ? "--temperature 5 --quantity intensity" : "--temperature 5");
    const MeasuredPoint& point = file.curves.at(0).points.at(0);
    CHECK((point.q == std::array{-1.0, 0.25, 2.0} && point.value == 7 && point.error == 0.5 && point.temperature == 5));
  }
  CHECK(labels_of(read_file("H,K,L,T (K),I\n1,0,0,5,1\n1,0,0,9,2\n")) == Labels{"5 K", "9 K"});
}

TEST_CASE("the pattern of a layer needs no l, and Cartesian wave vectors are refused") {
  const MeasuredFile file = read_kind(Kind::crystal_scattering, "h k I err\n1 0.5 9 0.6\n", "--temperature 5");
  const MeasuredPoint& point = file.curves.at(0).points.at(0);
  CHECK((point.q == std::array{1.0, 0.5, 0.0} && point.value == 9 && point.error == 0.6 && point.temperature == 5));
  CHECK_THAT(refusal("Qx,Qy,Qz,I\n1,0,0,5\n2,0,0,4\n", "--temperature 5"), Contains("Cartesian"));
}

TEST_CASE("the indices of a centred cell become those of the model's vectors") {
  const std::string bytes = "h k l I\n2 0 0 9\n";
  const std::string options = "--temperature 5 --model-vectors ";
  CHECK(read_file(bytes, options + "0,1/2,1/2:1/2,0,1/2:1/2,1/2,0").curves.at(0).points.at(0).q ==
        std::array{0.0, 1.0, 1.0});
  CHECK(read_file(bytes, options + "1/2,1/2,0:-1/2,1/2,0:0,0,1").curves.at(0).points.at(0).q ==
        std::array{1.0, -1.0, 0.0});
  CHECK_THAT(refusal(bytes, options + "1,0:0,1"), Contains("three vectors"));
}

TEST_CASE("C / T may stand against the square of the temperature") {
  for (const std::string heading : {"T^2 (K^2)", "T²"}) {
    const MeasuredCurve curve = read_file(heading + ",C/T (J/mol/K2)\n4,1\n9,1\n25,1\n").curves.at(0);
    CHECK_THAT(each(curve, &MeasuredPoint::temperature), close_to({2, 3, 5}));
    CHECK(curve.points.back().value == Approx(5 / 8.314463));
  }
}
