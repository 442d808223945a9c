// Files that invite a wrong reading. Those in tests/data/measurements are simulated.
#include <fmt/format.h>

#include <cmath>

#include "measurements/reading.hpp"
#include "support/text.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

std::string kept_file(const std::string& name) {
  return read_bytes(LCSE_SOURCE_DIR "/tests/data/measurements/" + name, limits::data_bytes);
}

/// Against the formula of Bleaney and Bowers for J = 30 K and g = 2.1.
void check_dimer(const ChiCurve& curve) {
  std::vector<double> chi = curve.temperatures;
  for (double& t : chi) t = 0.3751481 * 2.1 * 2.1 / (t * (3 + std::exp(30 / t)));
  CHECK(curve.chi.size() > 20);
  CHECK_THAT(curve.chi, Catch::Matchers::Approx(chi).epsilon(2e-4));
}

/// chi = 0.4 / T at 10, 20 and 40 K, in rows of a form that places {T}, {chi} and {chiT}.
std::string curie_rows(const std::string& form, double factor = 1,
                       const std::vector<double>& temperatures = {10, 20, 40}) {
  std::string text;
  for (const double t : temperatures) {
    text += fmt::format(fmt::runtime(form + "\n"), fmt::arg("T", t), fmt::arg("chi", factor * 0.4 / t),
                        fmt::arg("chiT", factor * 0.4));
  }
  return text;
}

void check_curie(const std::string& header, const std::string& form, const std::string& arguments = "") {
  CAPTURE(header, form);
  ChiCurve curve;
  CHECK_NOTHROW(curve = read_data(header + "\n" + curie_rows(form), arguments));
  CHECK_THAT(curve.chi, close_to({0.04, 0.02, 0.01}));
}

}  // namespace

TEST_CASE("an effective moment is not a magnetisation") {
  check_dimer(read_data(kept_file("mu_eff.csv")));
  const std::string moment = fmt::format("{{T}},{}", std::sqrt(0.4 * 3 / 0.3751481));
  for (const std::string name :
       {"μeff (μB)", "mu_eff", "Effective moment (BM)", "m_eff / muB", "\\g(m)\\-(eff) (\\g(m)\\-(B))"}) {
    check_curie("T," + name, moment);
  }
  check_curie("T,mu (muB)", moment, "--quantity mu_eff");
  CHECK_THAT(refusal("T,mu (muB)\n" + curie_rows(moment), "--field 1000"), Contains("--quantity moment or mu_eff"));
  const ChiCurve curve = read_data("T,mu_eff,error\n10,2,0.02\n20,2,0.02\n");
  CHECK(curve.errors[0] / curve.chi[0] == Approx(0.02));
}

TEST_CASE("an AC moment is divided by the drive, and not by the steady field") {
  check_dimer(read_data(kept_file("ac_moment.dat"), "--molar-mass 250"));
  check_dimer(read_data(kept_file("ac_moment.dat"), "--molar-mass 250 --data-column 8"));
  const std::string sample = "--mass 1000 --molar-mass 4";
  const std::string xl =
      "[Header]\n[Data]\nField (Oe),Temperature (K),m' (emu),m\" (emu),Drive Amplitude (Oe),Wave Frequency (Hz)";
  check_curie(xl, "0,{T},{chi},1,4,10\n0,{T},1,1,4,997", sample);
  check_curie("T (K),H (Oe),M' (emu),M'' (emu),AC field (mT)", "{T},1000,{chi},{T},0.4", sample);
  check_curie("T (K),H (Oe),M' (emu)", "{T},1000,{chi}", sample + " --field 4");
  CHECK_THAT(refusal("T (K),H (Oe),M' (emu)\n" + curie_rows("{T},1000,{chi}"), sample), Contains("AC drive"));
}

TEST_CASE("a column of fitted values or of a correction never beats the measured one") {
  check_dimer(read_data(kept_file("fit_column.csv")));
  check_dimer(read_data(kept_file("dia_column.csv")));
  for (const std::string other :
       {"chi_calc", "χ Curie-Weiss (emu/mol)", "chi0 (emu/mol)", "chi Bonner-Fisher", "chi_TIP", "chi''"}) {
    check_curie("T,chiT," + other, "{T},{chiT},{T}e-3");
  }
  check_curie("T,chi (emu/mol),chi fit (emu/mol)", "{T},{chi},{T}");
  check_curie("T,chi,chiT", "{T},-1e-4,{chiT}");
  check_curie("T,chi_dia,chi dia corrected", "{T},{T},{chi}");
  check_curie("T,chi_sim", "{T},{chi}");
}

TEST_CASE("every damaged line at the top is counted") {
  const ChiCurve curve = read_data(kept_file("top_gaps.txt"), "--quantity chiT --unit 'cm3 K/mol'");
  check_dimer(curve);
  CHECK_THAT(notes_of(curve), Contains("left out 3 lines, first line 1"));
}

TEST_CASE("blocks that are different curves are sweeps to choose from") {
  const std::string bytes = kept_file("two_blocks.txt");
  CHECK_THAT(refusal(bytes), Contains("2 temperature sweeps") && Contains("2: 14 points") && Contains("'H||c'"));
  CHECK(read_data(bytes, "--sweep 2").chi[0] == Approx(1.2 * read_data(bytes, "--direction a").chi[0]));

  const auto two_runs = [](double factor, const std::string& between, const std::vector<double>& second) {
    return "T chi\n" + curie_rows("{T} {chi}", 1, {5, 10, 20, 40, 80}) + between +
           curie_rows("{T} {chi}", factor, second);
  };
  for (const char* between : {"", "\n", "# again\n", "T chi\n"}) {
    CHECK_THAT(refusal(two_runs(1.05, between, {7, 14, 28, 56, 112})), Contains("2: 5 points from 7 to 112 K"));
    CHECK(read_data(two_runs(1, between, {7, 14, 28, 56, 112})).chi.size() == 10);
  }
  CHECK(read_data(two_runs(1.2, "# FC\n", {90, 40, 20, 10, 5}), "--sweep 2").chi.size() == 5);
  CHECK_THAT(refusal(two_runs(1, "# H = 5 T\n", {5, 10, 20})), Contains("2: 3 points from 5 to 20 K"));
  CHECK_THAT(refusal(two_runs(1, "# T chi(m3/mol)\n", {5, 10, 20})), Contains("data:7: a second table"));
}

TEST_CASE("a column of notes may hold spaces and numbers") {
  CHECK(read_data(kept_file("note.csv")).chi.front() == 0.0119965);
  check_curie("note;T;chiT", "run 2 at 0.1 T 7;{T};{chiT}");
  check_curie("T\tchiT\tnote", "{T}\t{chiT}\tZFC 0.1 T run 2");
  check_curie("T, chiT, note", "{T}, {chiT}, ZFC 0.1 T run 2 3");
  check_curie("T chiT note", "{T} {chiT} ZFC 0.1 T run 2");
}

TEST_CASE("a field column that cannot be read is not passed over in silence") {
  CHECK_THAT(notes_of(read_data("T;H (Oe);chi\n" + curie_rows("{T};5 000;{chi}"))),
             Contains("cannot read the field in '5 000'"));
}

TEST_CASE("thousands separators are read where they can be nothing else") {
  const auto field_of = [](const std::string& cell) {
    return read_file("T;H (Oe);chi (emu/mol)\n10;" + cell + ";4e-2\n20;" + cell + ";2e-2\n")
        .curves.at(0)
        .points[0]
        .field;
  };
  for (const char* cell : {"12,500.0", "12.500,0", "12\u00A0500", "12\u202F500,0", "-12,500.00"})
    CHECK(field_of(cell) == Approx(1.25));
  CHECK(field_of("1,250,000.0") == Approx(125));
  CHECK(field_of("12,500") == Approx(12.5e-4));
  CHECK_THAT(refusal("T;M (emu/mol);H (Oe)\n10;1,250.5;1,000\n20;650.5;1,000\n"), Contains("could mean two things"));
  CHECK_THAT(refusal("T;chi\n10;0.04\n20;1,25.5\n30;0.01"), Contains("not a plain number"));
}

TEST_CASE("a lone column of errors belongs to the data, unless it follows the temperature") {
  CHECK(read_data("error,chi,T\n" + curie_rows("1e-4,{chi},{T}")).errors.at(0) == 1e-4);
  CHECK(read_data("T,error,chi\n" + curie_rows("{T},0.1,{chi}")).errors.empty());
}

TEST_CASE("units may name a rare earth, or spell out the magneton") {
  check_curie("T,chi (emu/Oe-mol-Ce)", "{T},{chi}");
  check_curie("T,chiT (emu K/mol Nd)", "{T},{chiT}");
  check_curie("T,Effective moment (Bohr magnetons)", fmt::format("{{T}},{}", std::sqrt(0.4 * 3 / 0.3751481)));
}

TEST_CASE("Origin's labels are read") {
  const MeasuredFile file = read_file(kept_file("origin.dat"));
  CHECK(file.curves.at(0).points.at(0).value == 0.0119965);
  CHECK(file.curves.at(0).points.at(0).field == Approx(0.1));
  check_curie("\\i(T)\t\\g(c)\\-(M)\\i(T)\nK\tcm\\+(3) K mol\\+(-1)", "{T}\t{chiT}");
  check_curie("T\t\\i(\\g(c))\\+(-1) (mol/emu)", "{T}\t{T}", "--spins-per-formula 2.5");
  check_curie("Temperature\tSusceptibility\nK\t10\\+(-3) emu/mol\n\tchi of run 2", "{T}\t{chi}e3");
}

TEST_CASE("a number in a unit is not taken for a field or a temperature") {
  CHECK_THAT(read_data("T (10 K),chi\n1,0.04\n2,0.02\n").temperatures, close_to({10, 20}));
  check_curie("T,chiT (1e-3 K emu/mol)", "{T},{chiT}e3");
  const auto field_after = [](const std::string& comment) {
    return read_file(comment + "\nT,chi\n" + curie_rows("{T},{chi}")).curves.at(0).points.at(0).field;
  };
  for (const char* comment :
       {"# H = 1000 Oe", "# measured at 0.1 T", "# Field (kOe): 1", "# H = 1,000 Oe", "% mu0H=100mT, T_N = 3 K"}) {
    CHECK(field_after(comment) == Approx(0.1));
  }
  for (const char* comment : {"# H_c = 3 T", "# saturates near 20 T", "# at 1 T and at 2 T", "# H = high"}) {
    CHECK(field_after(comment) == 0);
    CHECK_THAT(warnings_of(read_file(std::string(comment) + "\nT,chi\n" + curie_rows("{T},{chi}"))),
               Contains("give --field"));
  }
}
