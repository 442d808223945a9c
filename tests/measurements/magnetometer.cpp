// Made-up files in the forms that Quantum Design instruments write.
#include <fmt/format.h>

#include <algorithm>

#include "measurements/reading.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

/// Rows for 20 mg of a Curie paramagnet of 250 g/mol with chi = 0.4 / T, in a form that places {T}, {H} and {M}.
std::string sweep(const std::string& form, const std::vector<double>& temperatures, double field = 1000) {
  std::string text;
  for (const double t : temperatures) {
    const double moment = 0.4 / t * field * 0.020 / 250;
    text += fmt::format(fmt::runtime(form), fmt::arg("T", t), fmt::arg("H", field), fmt::arg("M", moment)) + "\r\n";
  }
  return text;
}

void check_curie_law(const ChiCurve& measurement, const std::vector<double>& temperatures) {
  std::vector<double> chi = temperatures;
  for (double& value : chi) value = 0.4 / value;
  CHECK(measurement.temperatures == temperatures);
  CHECK_THAT(measurement.chi, close_to(chi));
}

const std::vector<double> warming{5, 10, 20, 40};
const std::string mpms3 =
    "[Header]\r\n; made "
    "up\r\nINFO,\xB5-oxo,SAMPLE_MATERIAL\r\nINFO,20,SAMPLE_MASS\r\nINFO,250,SAMPLE_MOLECULAR_WEIGHT\r\n"
    "[Data]\r\nComment,Time Stamp (sec),Temperature (K),Magnetic Field (Oe),Moment (emu),M. Std. Err. (emu),"
    "Coil Signal\" (mV),Mass (grams),DC Moment Fixed Ctr (emu),DC Moment Free Ctr (emu),DC Moment Err Free Ctr "
    "(emu)\r\n";
const std::string vsm_row = ",1,{T},{H},{M},8e-6,3,55,,,";

}  // namespace

TEST_CASE("an MPMS3 file is read in VSM mode and in DC mode") {
  const ChiCurve vsm = read_data(mpms3 + sweep(vsm_row, warming));
  check_curie_law(vsm, warming);
  CHECK_THAT(vsm.errors, close_to(std::vector(4, 1e-4)));
  CHECK_THAT(notes_of(vsm), Contains("sample mass 20 mg, from the file"));
  const ChiCurve dc = read_data(mpms3 + sweep(",1,{T},{H},,,3,55,9,{M},1.6e-5", warming));
  check_curie_law(dc, warming);
  CHECK_THAT(dc.errors, close_to(std::vector(4, 2e-4)));
}

TEST_CASE("a file saved again by a spreadsheet reads the same") {
  std::string bytes = mpms3 + sweep(vsm_row, warming);
  bytes.insert(bytes.find("[Data]") + 6, ",,,,");
  bytes.insert(bytes.find("SAMPLE_MASS") + 11, ",,");
  std::ranges::replace(bytes, ',', '\t');
  check_curie_law(read_data(bytes), warming);
  std::ranges::replace(bytes, '\t', ';');
  std::ranges::replace(bytes, '.', ',');
  check_curie_law(read_data(bytes), warming);
}

TEST_CASE("an MPMS XL file needs the molar mass, and its zero errors are dropped") {
  const std::string bytes =
      "[Header]\n\nINFO, WEIGHT, 20.000\n\n[Data]\nTime,Comment,Field (Oe),Temperature (K),Long Moment (emu),"
      "Long Scan Std Dev,Trans Moment (emu)\n" +
      sweep("1,,{H},{T},{M},0.0e+000,,", {5, 4.99, 10, 20, 19.9, 40});
  CHECK_THAT(refusal(bytes), Contains("give --molar-mass (g/mol)\n"));
  const ChiCurve measurement = read_data(bytes, "--molar-mass 250");
  check_curie_law(measurement, {4.99, 5, 10, 19.9, 20, 40});
  CHECK(measurement.errors.empty());
  check_curie_law(read_data(bytes, "--molar-mass 500 --mass 80 --field 500"), measurement.temperatures);
}

TEST_CASE("an ACMS file gives its DC sweep, without the AC rows and the isotherms") {
  const std::string header =
      "[Header]\nINFO,mass,20.0 mg\nINFO,teflon,8 mg\n[Data]\nComment,Temperature (K),Magnetic Field (Oe),M-DC "
      "(emu),Moment (emu)\n";
  const std::string dc = ",{T},{H},{M},";
  const std::string ac = sweep(",{T},{H},,7", warming);
  const std::string bytes =
      header + sweep(dc, {5, 10}) + ac + sweep(dc, {10}, 5000) + sweep(dc, {20, 40}) + sweep(dc, {40}, 5000);
  const ChiCurve measurement = read_data(bytes, "--molar-mass 250");
  check_curie_law(measurement, warming);
  CHECK_THAT(notes_of(measurement), Contains("left out 2 points that belong to no temperature sweep"));
  CHECK_THAT(refusal(header + ac), Contains("no row has a DC moment"));
}

TEST_CASE("sweeps are told apart by field, by a jump and by a turn") {
  const std::string bytes = mpms3 + "\"ZFC, low\",1\r\n" + sweep(vsm_row, warming) + "FC,1\r\n" +
                            sweep(vsm_row, {6, 12, 24}) + sweep(vsm_row, {22, 11, 7}) + sweep(vsm_row, warming, 5000);
  CHECK_THAT(refusal(bytes), Contains("4 temperature sweeps; choose with --sweep") &&
                                 Contains("1: 4 points from 5 to 40 K at 1000 Oe, warming, 'ZFC, low'") &&
                                 Contains("2: 3 points from 6 to 24 K at 1000 Oe, warming, 'FC'") &&
                                 Contains("3: 3 points from 7 to 22 K at 1000 Oe, cooling"));
  check_curie_law(read_data(bytes, "--sweep 3"), {7, 11, 22});
  check_curie_law(read_data(bytes, "--sweep 2,3"), {6, 7, 11, 12, 22, 24});
  check_curie_law(read_data(bytes, "--field 0.5T"), warming);
  CHECK_THAT(refusal(bytes, "--field 1000"), Contains("choose with --sweep"));
  CHECK_THAT(refusal(bytes, "--sweep 5"), Contains("4 temperature sweeps"));
}

TEST_CASE("a file without a usable sweep is refused with the reason") {
  std::string isotherm = mpms3;
  for (const double field : {-500, 1000}) isotherm += sweep(vsm_row, {300, 300.02, 299.99}, field);
  CHECK_THAT(refusal(isotherm), Contains("no temperature sweep") && Contains("between -500 and 1000 Oe"));
  CHECK_THAT(refusal(mpms3 + sweep(vsm_row, warming, 0)), Contains("data:8: the field is zero"));
  CHECK_THAT(refusal(mpms3), Contains("no temperature sweep"));
  CHECK_THAT(refusal("[Header]\nINFO,20,SAMPLE_MASS\n"), Contains("no [Data]"));
  CHECK_THAT(refusal("[Header]\n[Data]\n"), Contains("nothing follows [Data]"));
  CHECK_THAT(refusal("[Header]\n[Data]\nTime,Moment (emu)\n1,2\n"),
             Contains("data:3: no column is called 'Temperature (K)'"));
}
