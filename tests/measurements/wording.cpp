// Units, conditions and directions in words, and what happens to words that are not understood.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "formats/text/physical_unit.hpp"
#include "measurements/reading.hpp"
#include "model/lattice.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

const std::string heat_rows = "2,1\n3,2\n4,3\n";
const std::string heat_table = "T (K),C/R\n" + heat_rows;

std::vector<double> fields_of(const MeasuredFile& file) {
  std::vector<double> fields;
  for (const MeasuredCurve& curve : file.curves) fields.push_back(curve.points.front().field);
  return fields;
}

/// In a monoclinic cell with beta = 120 degrees, or in a hexagonal one.
std::vector<double> placed(const std::string& text, bool hexagonal = false) {
  const double s = std::sqrt(0.75);
  Lattice lattice;
  lattice.axes = {{{4, 0, 0}, {0, 5, 0}, {-3, 0, 6 * s}}};
  if (hexagonal) lattice.axes = {{{1, 0, 0}, {-0.5, s, 0}, {0, 0, 2}}};
  const std::optional<FieldDirection> direction = parse_direction(text);
  if (!direction) return {};
  CHECK(parse_direction(direction_label(*direction)) == direction);
  std::vector<double> components;
  for (const auto& axis : place_direction(*direction, lattice).axes)
    components.insert(components.end(), axis.begin(), axis.end());
  return components;
}

auto lies_along(const std::vector<double>& vector) { return Catch::Matchers::Approx(vector).margin(1e-12); }

}  // namespace

TEST_CASE("a unit is built from prefixes, factors and powers") {
  for (const auto& [text, oersted] : std::vector<std::pair<std::string, double>>{{"1000", 1e3},
                                                                                 {"0.1T", 1e3},
                                                                                 {"100 millitesla", 1e3},
                                                                                 {"1 kG", 1e3},
                                                                                 {"1e5 µT", 1e3},
                                                                                 {"10³ Oe", 1e3},
                                                                                 {"1 kilooersted", 1e3},
                                                                                 {"1 kA/m", 4 * std::numbers::pi},
                                                                                 {"2×10⁴ gauss", 2e4},
                                                                                 {"1.5(2) T", 1.5e4}}) {
    CAPTURE(text);
    CHECK(parse_measure(text, dimensions::field).value_or(0) == Approx(oersted));
  }
  for (const char* text : {"1,000 Oe", "1 K", "1 MA/m", "T", "1 2 T", "1.2.3 T", "1e999 T", "1 emu/cm3"})
    CHECK_FALSE(parse_measure(text, dimensions::field));
  CHECK(parse_measure("0.24 nm", dimensions::length).value_or(0) == Approx(2.4));
  CHECK(parse_measure("0.2 kg/mol", dimensions::molar_mass).value_or(0) == Approx(200));
  CHECK_THAT(refusal("T,1/chi (102 mol/emu)\n" + heat_rows), Contains("is unknown"));
}

TEST_CASE("a unit per ion is not divided again") {
  const auto first = [](const std::string& heading) {
    return read_file("# B = 0 T\nT," + heading + "\n" + heat_rows, "--spins-per-formula 2")
        .curves.at(0)
        .points.at(0)
        .value;
  };
  for (const char* heading :
       {"C (J/mol-Cu K)", "C (J/K mol Yb3+)", "C (J mol_Ni^-1 K^-1)", "C per spin (J/mol K)", "C/Cu (J/mol K)"})
    CHECK(first(heading) == Approx(2 * first("C (J/mol f.u. K)")));
  CHECK(first("C (k_B/ion)") == Approx(1));
  CHECK_THAT(refusal("T,C (J/mol Cu2 K)\n" + heat_rows), Contains("is unknown"));
}

TEST_CASE("directions mean what the crystallographer means") {
  const double s = std::sqrt(0.75);
  for (const char* text : {"c", "[001]", "001", "[0,0,1]", "H // c-axis", "perp a*b*"})
    CHECK_THAT(placed(text), lies_along({-0.5, 0, s}));
  for (const char* text : {"c*", "c'", "(001)", "perp ab", "z", "0,0,2", "B ⊥ (001) plane"})
    CHECK_THAT(placed(text), lies_along({0, 0, 1}));
  CHECK_THAT(placed("a*"), lies_along({s, 0, 0.5}));
  CHECK_THAT(placed("-1,2,2"), lies_along({-1 / 3.0, 2 / 3.0, 2 / 3.0}));
  CHECK_THAT(placed("[11-20]", true), lies_along({0.5, s, 0}));
  CHECK_THAT(placed("[2 -1 -1 3]", true), lies_along({1 / std::sqrt(5), 0, 2 / std::sqrt(5)}));
  CHECK_THAT(placed("(101\u03040)", true), lies_along({s, 0.5, 0}));
  CHECK(placed("(001) plane").size() == 6);
  for (const char* text : {"[1110]", "perp (001)", "0,0,0", "c+a", "H || c, tilted", "chains along b", "[11]"})
    CHECK(placed(text).empty());
}

TEST_CASE("a comment that is not understood never inherits from the block above") {
  const auto two_blocks = [](const std::string& between) {
    return "# B = 9 T\n" + heat_table + between + "\n" + heat_rows;
  };
  CHECK_THAT(refusal(two_blocks("# magnet off")), Contains("data:6: cannot tell the field from 'magnet off'"));
  CHECK(fields_of(read_file(two_blocks("# zero-field, glued again"))) == std::vector<double>{9, 0});
  CHECK(fields_of(read_file(two_blocks("# run 2, zero-field cooled"))) == std::vector<double>{9});
  // The sweep goes on, and a row that is switched off is no comment.
  CHECK(read_file("# B = 9 T\n" + heat_table + "# helium refilled\n5,1\n# 5.5,7 spike\n6,1\n")
            .curves.at(0)
            .points.size() == 5);
  CHECK_THAT(refusal(heat_table + "# other crystal\n2,2\n3,3\n4,4\n"),
             Contains("2: 3 points from 2 to 4 K, 'other crystal'"));
  CHECK_THAT(refusal("# H = high\n" + heat_table), Contains("data:1: cannot tell the field"));
  CHECK(fields_of(read_file("# H = high\n" + heat_table, "--field 3T")) == std::vector<double>{3});
  CHECK_THAT(refusal("# B = 9 T\nT (K),C/R 3 Tsl\n" + heat_rows), Contains("cannot tell the field from 'C/R 3 Tsl'"));
  CHECK(fields_of(read_file("# B = 9 T\n# a = 3.8, b = 5.5; t = 60 s\n" + heat_table)) == std::vector<double>{9});
  CHECK(fields_of(read_file(heat_table, "", "Cp9T.csv")) == std::vector<double>{9});
}

TEST_CASE("of several titles, one that is understood in full holds") {
  CHECK(fields_of(read_file("# measured at 9 T\n# background measured at 0 T\n" + heat_table)) ==
        std::vector<double>{9});
  CHECK_THAT(refusal("# B = 9 T\n# B = 3 T\n" + heat_table), Contains("data:2: cannot tell the field"));
  CHECK_THAT(warnings_of(read_file("# 14 T PPMS\n" + heat_table)), Contains("took the field from '14 T PPMS'"));
  CHECK_THAT(refusal("# per mole of Cu\n" + heat_table, "--spins-per-formula 2"), Contains("per mole of ions already"));
}

TEST_CASE("a name with a formula, or of another quantity, is refused") {
  for (const std::string header : {"T,chi/4pi (emu/mol)", "T,C x5 (R)", "T,C/T^3 (J/mol/K2)", "T,log(chi) (emu/mol)"})
    CHECK_THAT(refusal(fmt::format("{}\n{}", header, heat_rows)), Contains("a factor or a formula"));
  CHECK_THAT(refusal("T,S (J/mol/K)\n" + heat_rows), Contains("an entropy"));
  CHECK_THAT(refusal("1000/T,C/R\n" + heat_rows), Contains("not the temperature itself"));
  CHECK_FALSE(read_file("T,C in magnetic field 9 T (R)\n" + heat_rows).curves.at(0).magnetic_only);
  CHECK(read_file("T,C/R,error %\n2,1,5\n3,2,5\n").curves.at(0).points.at(0).error == 0);
}

TEST_CASE("runs are one curve if they agree, and only then") {
  const std::string top = "# T = 2 K\nB (T),M (muB)\n1,1\n2,2\n3,3\n4,4\n\n";
  CHECK_THAT(refusal(top + "1,0.5\n2,1\n3,1.5\n4,2\n"), Contains("2 isotherms") && Contains("from line 8"));
  CHECK(read_file(top + "1,1\n2,2\n3,3\n4,4\n").curves.size() == 1);
  std::string ranges = "T,C/R,range\n";
  for (int t = 2; t < 20; ++t) ranges += fmt::format("{},{},{}\n", t, t + 0.01 * std::sin(5 * t), t % 2);
  CHECK(read_file(ranges).curves.at(0).points.size() == 18);
}

TEST_CASE("a column that varies tells curves apart") {
  const auto table = [](const std::string& name, const char* first, const char* second) {
    std::string text = "T (K),B (T),C/R," + name + "\n";
    for (const int t : {2, 3, 4, 5}) text += fmt::format("{0},1,1,{1}\n{0},1,1.001,{2}\n", t, first, second);
    return text;
  };
  CHECK_THAT(refusal(table("Angle (deg)", "0", "90")), Contains("2: 4 points from 2 to 5 K at 1 T, 90 deg"));
  CHECK(read_file(table("Angle (deg)", "89.9", "90.1")).curves.at(0).points.size() == 8);
  CHECK_THAT(refusal(table("p (GPa)", "0", "2")), Contains("p (GPa) = 2"));
  CHECK_THAT(refusal(table("B_x (T)", "0", "2")), Contains("--field-column"));
  CHECK(read_file(table("H (Oe)", "1e4", "1e4")).curves.at(0).field_text == "10000 Oe");
  CHECK(read_file(table("p (GPa)", "0", "2"), "--columns '4: -'").curves.at(0).points.size() == 8);
  CHECK(read_file(table("run", "1", "2")).curves.at(0).points.size() == 8);
}

TEST_CASE("no curve of a table is dropped without a word") {
  const std::string rows = "2,1,5\n3,2,6\n4,3,7\n";
  CHECK(fields_of(read_file("T,C_mag/R 0 T,C/T 9 T (J/mol/K2)\n" + rows)) == std::vector<double>{0, 9});
  CHECK(fields_of(read_file("T,C/R,\nB (T),0,9\n" + rows)) == std::vector<double>{0, 9});
  CHECK_THAT(warnings_of(read_file("T,C/R 0 T,on\n" + rows)), Contains("cannot tell what is in column 3 'on'"));
  CHECK_THAT(warnings_of(read_file(rows, "--quantity C --unit R --field 0")), Contains("what is in column 3"));
  CHECK_THAT(notes_of(read_file("T,C/R,C_fit/R\n" + rows)), Contains("left out column 3 'C_fit/R'"));
}

TEST_CASE("Origin's ragged exports are read whole") {
  const std::string chi =
      "\temu/mol Oe\t\t\t\t\n\t\tChi H//ab\t1/Chi H//ab\t\t\t\t\tChi H//c\t1/Chi H//c\n"
      "10\t0.04\t25\t40\t0.02\t50\n20\t0.02\t50\t20\t0.04\t25\n--\t--\t--\t10\t0.08\t12.5\n";
  const MeasuredFile file = read_file(chi, "--sweep all");
  REQUIRE(file.curves.size() == 2);
  CHECK(file.curves[1].label == "H || c");
  CHECK_THAT(each(file.curves[1], &MeasuredPoint::value), close_to({0.08, 0.04, 0.02}));
  const std::string isotherms = "\tK 2K H//c\t\t\t\t\tK 5K H//c\n1\t1\t4\t1\n2\t2\t5\t--\n3\t3\t6\t2\n--\t--\t7\t3\n";
  const MeasuredFile moments = read_file(isotherms, "--field-unit T --unit muB");
  REQUIRE(moments.curves.size() == 2);
  CHECK(moments.curves[1].label == "5 K, H || c");
  CHECK_THAT(each(moments.curves[1], &MeasuredPoint::field), close_to({4, 6, 7}));
}

TEST_CASE("the user can say what each column is") {
  const std::string bytes = "idx,uno,due,tre,err\n1,2000,1,5,0.1\n2,3000,2,6,0.1\n3,4000,3,7,0.1\n";
  CHECK_THAT(refusal(bytes), Contains("give --columns"));
  const MeasuredFile file = read_file(bytes, "--columns 'skip; T (mK); C/R at 0 T; C/R at 90 kOe'");
  CHECK(fields_of(file) == std::vector<double>{0, 9});
  CHECK((file.curves.at(1).field_text == "90 kOe" && file.warnings.empty()));
  CHECK_THAT(each(file.curves[1], &MeasuredPoint::error), close_to({0.1, 0.1, 0.1}));
  CHECK(fields_of(read_file("T,C off (R),C on (R)\n2,1,5\n3,2,6\n", "--columns '2: 0 T' --columns 3=B=3T")) ==
        std::vector<double>{0, 3});
  CHECK_THAT(refusal(bytes, "--columns '9: T (K)'"), Contains("there are only 5"));
  for (const char* text : {"'2: due'", "'2: C/R at 9 Tsl'", "'0: T'"})
    CHECK_THAT(refusal(bytes, std::string("--columns ") + text), Contains("--columns cannot be"));
}

TEST_CASE("an option takes the place of the number by which an instrument has divided") {
  const auto first = [](const std::string& unit, const std::string& arguments) {
    const std::string bytes =
        "[Header]\nINFO,4,MASS:\nINFO,250,MOLWGHT:\nINFO,6,ATOMS:\n[Data]\nSample Temp (K),Samp HC (" + unit + ")\n" +
        heat_rows;
    return 8.314462618 * read_file(bytes, arguments).curves.at(0).points.at(0).value;
  };
  CHECK(first("J/mole-K", "--mass 5") == Approx(0.8));
  CHECK(first("J/mole-K", "--molar-mass 500") == Approx(2));
  CHECK(first("J/g-K", "--mass 5 --molar-mass 500") == Approx(400));
  CHECK(first("muJ/K", "--mass 5") == Approx(0.05));
  CHECK(first("J/gat-K", "") == Approx(6));
}

TEST_CASE("an option that has no bearing on a file is reported") {
  const std::string bytes = "T,C/R 0 T,C/R 9 T\n2,1,5\n3,2,6\n";
  CHECK(read_file(bytes, "--field 9T").idle_options.empty());
  CHECK(read_file(bytes, "--field 5T --mass 3 --temperature 2").idle_options ==
        std::map<std::string, bool>{{"temperature", false}, {"field", true}, {"mass", false}});
  CHECK_THROWS_WITH(judge_idle_option("data", "field", true), Contains("no curve is at that of --field"));
  CHECK_THAT(judge_idle_option("data", "mass", false), Contains("changes nothing"));
}

TEST_CASE("a curve says how it was measured") {
  CHECK(read_file("T,Hdc (Oe),chi' (emu/mol)\n2,5e4,1\n3,5e4,2\n").curves.at(0).differential);
  CHECK(read_file("# T = 8 K\nB (T),M (arb. units)\n" + heat_rows).curves.at(0).arbitrary_units);
  for (const char* top : {"Q,I(10K)-I(60K)\n", "Q,I 10 K - 60 K\n", "# T = 10 K, 60 K data subtracted\nQ,I\n"}) {
    const MeasuredCurve curve = read_file(top + heat_rows).curves.at(0);
    CHECK((curve.points[0].temperature == 10 && curve.less_temperature == 60.0));
  }
}

TEST_CASE("the patterns of Mantid are read") {
  const auto first_q = [](const std::string& top, const std::string& rows) {
    return read_file(top + rows, "--temperature 10").curves.at(0).points.at(0).q[0];
  };
  const std::string rows = "2 7 0.1\n3 0 0\n4 8 0.1\n";
  CHECK(first_q("XYDATA\n# d-Spacing  Y  E\n", rows) == Approx(std::numbers::pi / 2));
  CHECK(first_q("# The X-axis unit is: d-Spacing, The Y-axis unit is: Counts\n# X Y E\n", rows) ==
        Approx(std::numbers::pi / 2));
  CHECK(first_q("# X , Y , E , DX Distribution=true\n1\n", "2,7,0.1,0.01\n4,8,0.1,0.01\n") == 2);
  const MeasuredFile bare = read_file(rows, "--temperature 10");
  CHECK_THAT(warnings_of(bare), Contains("assumed that column 1 is Q"));
  CHECK_THAT(notes_of(bare), Contains("left out line 2: the intensity and its error are both zero"));
  CHECK_THAT(refusal("# Time-of-flight Y E\n" + rows, "--temperature 10"), Contains("none of Q, 2theta and d"));
}

TEST_CASE("rows that were put in later are no second sweep") {
  std::string bytes = "T (K),chiT (emu K/mol)\n";
  for (const int t : {295, 285, 275, 45, 55, 65, 75, 85, 95, 35, 25, 265, 255, 245, 235, 225, 215, 205, 195, 185})
    bytes += fmt::format("{},{}\n", t, 1.5 / (3 + std::exp(100.0 / t)));
  CHECK(read_data(bytes).chi.size() == 20);
}
