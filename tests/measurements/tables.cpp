// Tables in the layouts and units that people have.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "measurements/reading.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;
using namespace std::string_literals;

namespace {

const std::vector<double> temperatures{12.5, 25, 50};
const std::vector<double> chi{0.025, 0.0125, 0.008};

void check_clean_curve(const std::string& bytes, const std::string& arguments = "") {
  CAPTURE(bytes, arguments);
  ChiCurve measurement;
  CHECK_NOTHROW(measurement = read_data(bytes, arguments));
  CHECK_THAT(measurement.temperatures, close_to(temperatures));
  CHECK_THAT(measurement.chi, close_to(chi));
}

/// The clean curve as factor * chi^chi_power * T^t_power.
std::string table(const std::string& heading, double factor, int chi_power = 1, int t_power = 0) {
  std::string text = "T (K);" + heading + "\n";
  for (std::size_t i = 0; i < chi.size(); ++i) {
    text += fmt::format("{};{}\n", temperatures[i],
                        factor * std::pow(chi[i], chi_power) * std::pow(temperatures[i], t_power));
  }
  return text;
}

const std::string rows = "12.5,0.025\n25,0.0125\n50,0.008\n";
const std::string clean = "T (K),chi (emu/mol)\n" + rows;
const std::string spaced_rows = "  12.5   0.025\n  25     0.0125\n  50     0.008\n";

}  // namespace

TEST_CASE("every layout of a table gives the same curve") {
  for (const std::string& bytes : std::vector<std::string>{
           clean,
           rows,
           spaced_rows,
           "K,emu/mol\n" + rows,
           "x,y\n" + rows,
           "T_sample,chi,M\n12.5,0.025,1\n25,0.0125,1\n50,0.008,1\n",
           "T,chi\nK,emu/mol\n" + rows,
           "Temperature,Susceptibility\n[K],[cm^3/mol]\n,1000 Oe\n" + rows,
           "Run 12, 1000 Oe\nmass,12.3,mg,300\n\n" + clean,
           "# T (K), chi (emu/mol)\n# measured twice\n" + spaced_rows,
           "% Sample B\n% T (K) chi (emu/mol)\n" + spaced_rows,
           "Sample temperature (K) Molar susceptibility (cm3 mol-1)\n" + spaced_rows,
           "Temperature / K   Molar susceptibility / cm3 mol-1\n" + spaced_rows,
           "T[K] chi[emu/mol]\n-----------\n" + spaced_rows + "end of run\n",
           "T;chi\n12,5;0,025\n25;0,0125\n50;8,0E-3\n",
           "12,5 0,025\n25,0 0,0125\n50,0 0,008\n",
           "12,5\t0,025\n25\t1.25e-2\n50\t0,008\n",
           "T\t\tchi\n12.5\t0.025\n25\t\t0.0125\n50\t\t0.008\n",
           "T\tchi\n12.5\t\t0.025\n25\t\t0.0125\n50\t\t0.008\n",
           "\"T (K)\",\"chi, in \"\"cgs\"\" (emu/mol)\"\n\"12,5\",\"0,025\"\n\"25\",\"0,0125\"\n\"50\",\"0,008\"\n",
           "| T (K) | chi (emu/mol) |\n|---|---|\n| 12.5 | 0.025 |\n| 25 | 0.0125 |\n| 50 | 0.008 |\n",
           "run,t (s),chi (emu/mol),note,T (K)\na,1,0.008,\"x, y\",50\nb,2,0.025,,12.5\nc,,0.0125,ok,25\n",
           "T,chi\n+1.25D+01,2.5D-02 # first\n\n,\n25,1.25E\u22122\n30,\n,0.1\n35,NaN\n#N/A,1\n50,0.008,checked\n",
           "T,chi\n12.5,0.025\nT,chi\n25,0.0125\n50,0.008",
           "T (mK),chi\n12500,0.025\n25000,0.0125\n50000,0.008\n",
           "T (\260C),chi (cm\xB3/mol)\r\n-260.65,0.025\r\n-248.15,0.0125\r\n-223.15,0.008\r\n",
           "\xEF\xBB\xBF" + clean,
       }) {
    check_clean_curve(bytes);
  }
  std::string utf16 = "\xFF\xFE";
  for (const char c : clean) utf16 += {c, '\0'};
  check_clean_curve(utf16);
}

TEST_CASE("the header gives the quantity and its unit") {
  for (const char* heading :
       {"chi", "chi(T)", "CHI (EMU/MOL)", "χ (cm³ mol⁻¹)", "chi_mol [emu/(mol Oe)]", "M/H (emu/mol)",
        "$\\chi_m$ (cm$^3$ mol$^{-1}$)", "chi_emu_per_mol", "chi/(emu/mol)", "Xm (emu/mol Cu)", "M (emu/mol/Oe)",
        "chi at 1 T (emu/G mol)", "signal (cm3/mol)", "chi emu/mol", "X (emu/mol)"}) {
    check_clean_curve(table(heading, 1));
  }
  for (const char* heading : {"chiT", "chi*T (emu K/mol)", "χT / cm3 K mol-1", "chi T (emu/mol)", "χMT (cm3mol-1K)",
                              "T*chi", "y (emu K/mol)", "chi_T_emu_K_mol"}) {
    check_clean_curve(table(heading, 1, 1, 1));
  }
  for (const char* heading : {"1/chi", "1/χ (mol/emu)", "χ⁻¹ (mol cm⁻³)", "chi^-1 (mol Oe/emu)", "H/M (mol/emu)",
                              "inverse susceptibility (emu/mol)^-1", "y (mol/cm3)", "1/chi (1/(emu/mol))"}) {
    check_clean_curve(table(heading, 1, -1));
  }
  for (const char* heading :
       {"chi (10^-3 emu/mol)", "chi (1e-3 cm3/mol)", "chi [×10⁻³ emu/mol]", "chi (memu/mol)", "chi / 10-3 cm3 mol-1"}) {
    check_clean_curve(table(heading, 1000));
  }
  const double si = 4e-6 * std::numbers::pi;
  check_clean_curve(table("chi (m^3/mol)", si));
  check_clean_curve(table("1/chi (mol/m3)", 1 / si, -1));
  check_clean_curve(table("chi (m3/kg)", si / 0.25), "--molar-mass 250");
  check_clean_curve(table("chi (emu/g Oe)", 1 / 250.0), "--molar-mass 250");
  check_clean_curve(table("chi (emu/mol)", 3), "--spins-per-formula 3");
}

TEST_CASE("a moment is divided by the field and the amount of sample") {
  const double moles = 0.020 / 250;
  check_clean_curve(table("Moment (emu)", 1000 * moles), "--field 1000 --mass 20 --molar-mass 250");
  check_clean_curve(table("m (A m2)", moles), "--field 0.1T --mass 0.02g --molar-mass 250");
  check_clean_curve(table("M (emu/g)", 1000 / 250.0), "--field 1kOe --molar-mass 250");
  check_clean_curve(table("M (cm3 G/mol)", 1000), "--field 1000");
  check_clean_curve(table("M (µB/f.u.)", 1000 / 5584.939), "--field 1000");
  check_clean_curve("T (K),B (T),M (emu/mol)\n12.5,0.1,25\n25,0.1,12.5\n50,0.101,8.08\n");
  CHECK_THAT(refusal(table("Moment (emu)", 1)), Contains("--field (Oe) and --mass (mg) and --molar-mass (g/mol)"));
}

TEST_CASE("options override the header") {
  check_clean_curve(table("chi (emu/mol)", 1, 1, 1), "--quantity 'chi*T'");
  check_clean_curve(table("1000 chi (emu/mol)", 1000), "--unit '1e-3 emu/mol'");
  check_clean_curve("0.025 9 12.5\n0.0125 9 25\n0.008 9 50\n", "--temperature-column 3 --data-column 1");
  check_clean_curve("T,chi_a,chi_b\n12.5,1,0.025\n25,1,0.0125\n50,1,0.008\n", "--data-column chi_b");
  check_clean_curve("50 0.8\n25 0.625\n12.5 0.625\n", "--quantity chiT --spins-per-formula 2");
}

TEST_CASE("of several forms of the data, the molar susceptibility is taken") {
  check_clean_curve(
      "T,M (emu),chiT,chi (emu/g),chi (emu/mol),1/chi\n12.5,1,1,1,0.025,1\n25,1,1,1,0.0125,1\n50,1,1,1,0.008,1\n");
}

TEST_CASE("error bars are converted with the data") {
  CHECK_THAT(read_data("T,dT,chiT,error\n10,1,0.3,0.01\n20,1,0.4,0.01\n").errors, close_to({1e-3, 5e-4}));
  CHECK_THAT(read_data("T,1/chi,sigma\n10,20,1\n20,50,1\n").errors, close_to({1 / 400.0, 1 / 2500.0}));
  CHECK(read_data("T,chi,error (%)\n10,0.03,1\n20,0.02,1\n").errors.empty());
  const ChiCurve partial = read_data("T,chi,error\n10,0.03,0.001\n20,0.02,0\n");
  CHECK(partial.errors.empty());
  CHECK_THAT(notes_of(partial), Contains("no error bars: column 3 'error' is empty or not positive for 1 of 2"));
}

TEST_CASE("the notes say what was assumed and left out") {
  CHECK_THAT(notes_of(read_data("12,5;0,025\n20;\n25;0,0125\n50;0,008\n")),
             Contains("assumed from its values that column 2 is chi") && Contains("assumed in K") &&
                 Contains("decimal commas") && Contains("left out line 2: a value is missing") &&
                 Contains("assumed one spin per formula unit"));
  CHECK_THAT(notes_of(read_data("T chi M\n12.5 0.025 7\n20 7\n25 0.0125 7\n50 0.008 7\n")),
             Contains("left out line 3"));
}

TEST_CASE("a damaged first row is reported, and not taken for a header") {
  for (const std::string first : {"1O,0.03", "10,", "10,O.03"}) {
    const std::string bytes = fmt::format("{}\n{}", first, rows);
    check_clean_curve(bytes);
    CHECK_THAT(notes_of(read_data(bytes)),
               Contains("left out line 1: '" + first + "'") && Contains("temperature from column 1, assumed"));
  }
}

TEST_CASE("a table with several fields lists them, and one can be chosen") {
  const std::string bytes =
      "T,H (Oe),chi\n25,500,0.02\n50,100,0.008\n12.5,500,0.03\n12.5,100,0.025\n50,500,0.01\n25,100,0.0125\n";
  CHECK_THAT(refusal(bytes), Contains("--sweep") && Contains("2: 3 points from 12.5 to 50 K at 100 Oe"));
  check_clean_curve(bytes, "--sweep 2");
  check_clean_curve(bytes, "--field 100");
  CHECK_THAT(refusal(bytes, "--field 300 --sweep all"), Contains("choose with --sweep"));
}

TEST_CASE("what is unclear is refused, with the line or the option") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "data: the file is empty"},
      {"T,chi\n", "found no rows of numbers"},
      {"PK\x03\x04", "save the sheet as CSV"},
      {"\x89HDF\r\n", "the series with --results"},
      {"abc\0def"s, "not a text file"},
      {"50 0.4\n25 0.3\n12.5 0.2\n", "give --quantity"},
      {"0.025 12.5\n0.0125 25\n0.008 50\n", "give --quantity"},
      {table("chi", 1e-5), "has no unit; give --unit"},
      {table("chi (furlongs)", 1), "the unit 'furlongs'"},
      {table("chi (emu/cm3)", 1), "is unknown; give --unit"},
      {table("chi (mol/emu)", 1), "not a unit of that"},
      {table("chi x 10^3 (emu/mol)", 1), "seems to hold a factor"},
      {table("y (emu/g)", 1), "--quantity chi or moment"},
      {"T,chi_1,chi_2\n1,2,3\n", "column 2 'chi_1', column 3 'chi_2'; choose one with --data-column"},
      {"T,chi_a,chi_b\n1,2,3\n", "2: 1 points from 1 to 1 K, column 3 'chi_b'"},
      {"a,b,chi\n1,2,3\n", "--temperature-column"},
      {"T (F),chi\n1,2\n", "--temperature-unit"},
      {"T,H,chi\n1,1,1\n2,2,1\n", "--field-unit"},
      {"T,chi\nabout 2,0.1\n" + rows, "data:2: 'about 2' in column 1 'T' is not a plain number"},
      {clean + "60,inf\n", "data:5: 'inf'"},
      {clean + "0,0.1\n", "data:5: the temperature is 0 K"},
      {clean + "T (K),chi (m3/mol)\n" + rows, "data:5: a second table"},
      {"T,chi\n12,5,0,025\n25,0,0,0125\n", "data:2: this row has 4 cells but the header has 2"},
      {"T;1/chi\n12.5;40\n400;1,100\n", "data:3: the file has both points and commas"},
      {"T,1/chi (mol/emu)\n1,0\n2,1\n", "data:2: 0 gives an infinite susceptibility"},
  };
  for (const auto& entry : cases) CHECK_THAT(refusal(entry.first), Contains(entry.second));
  CHECK_THAT(refusal(clean, "--data-column 3"), Contains("--data-column '3' names no column"));
  CHECK_THAT(refusal(clean, "--data-column 1"), Contains("cannot be both"));
  for (const std::string option :
       {"--mass -1", "--field 1,000", "--sweep 0", "--unit furlong", "--quantity love", "--direction up"}) {
    CHECK_THAT(refusal(clean, option), Contains(option.substr(0, option.find(' ')) + " cannot be"));
  }
}

TEST_CASE("the limits count every line, and each cell") {
  std::string bytes = "T,chi (emu/mol)\n";
  for (std::size_t row = 1; row < limits::data_rows; ++row) bytes += row <= 20000 ? "2,1\n" : "#\n";
  CHECK(read_data(bytes + "2,1\n").chi.size() == 20001);
  CHECK_THAT(refusal(bytes + "2,1\n2,1\n"), Contains("limit of 2000000 rows"));
  CHECK_THAT(refusal(clean + std::string(limits::data_columns, ',')),
             Contains("data:5: more than the limit of 1000 columns"));
}

TEST_CASE("a table with as many points as the limit allows is read whole", "[.long]") {
  std::string bytes = "T,chi (emu/mol)\n";
  for (std::size_t row = 0; row < limits::data_rows; ++row) bytes += "2,1\n";
  CHECK(read_data(bytes).chi.size() == limits::data_rows);
}

TEST_CASE("the order of the rows changes nothing") {
  std::mt19937 random(1);
  std::vector<std::string> lines(60);
  for (int i = 0; i < 60; ++i) lines[i] = fmt::format("{},{}\n", 1 + i / 3, 1.0 / (1 + i));
  const auto read_shuffled = [&] {
    std::ranges::shuffle(lines, random);
    return read_data(std::accumulate(lines.begin(), lines.end(), "T,chi (emu/mol)\n"s));
  };
  const ChiCurve first = read_shuffled();
  CHECK(std::ranges::is_sorted(first.temperatures));
  CHECK(read_shuffled().chi == first.chi);
}

TEST_CASE("an implausible g points to the likely mistake") {
  const auto advice = [](double factor) { return likely_unit_mistake(2.1 * std::sqrt(factor)).value_or("none"); };
  CHECK(advice(0.9) == "none");
  CHECK(advice(1.3) == "none");
  CHECK_THAT(advice(2), Contains("--spins-per-formula"));
  CHECK_THAT(advice(4 * std::numbers::pi), Contains("4 pi"));
  CHECK_THAT(advice(4e-6 * std::numbers::pi), Contains("m3/mol"));
  CHECK_THAT(advice(1 / 400.0), Contains("per gram"));
  CHECK_THAT(advice(1000), Contains("1e-3 emu/mol"));
}
