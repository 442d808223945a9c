// The files of TB2J and HTE10. The numbers here are made up.
#include <fmt/format.h>

#include "catch.hpp"
#include "lattice/files.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;

namespace {

std::string tb2j_text() {
  return read_text(LCSE_SOURCE_DIR "/tests/fuzz/seeds/structure/exchange.out", limits::cif_bytes);
}

Job tb2j_job(const std::string& options, const std::string& more, const std::string& text = tb2j_text()) {
  return job_of(fmt::format("lattice: {{file: exchange.out{}}}\nseries: {{free_energy: 2}}\n{}", options, more),
                {{"exchange.out", text}});
}

constexpr double kelvin_per_mev = 11.604518;

}  // namespace

TEST_CASE("TB2J's exchange is grouped by symmetry and converted") {
  // The file has a cell of two spins, and lists only some of the second neighbours.
  const Job job = tb2j_job("", "spin: 3/2");
  const Lattice& lattice = job.model.lattice;
  CHECK(lattice.sites.size() == 1);
  CHECK(job.model.spin == Spin{3});
  CHECK(neighbours_of(lattice) == "J1:4 J2:4");
  CHECK(lattice.defaults.at("J1") == Approx(2 * 9 * kelvin_per_mev / 2.25));
  CHECK(lattice.defaults.at("J2") == Approx(-2 * 0.5 * kelvin_per_mev / 2.25));
  CHECK(job.warnings.empty());
  CHECK(std::ranges::any_of(job.notes,
                            [](const std::string& note) { return note.find("J = -2 J_iso") != std::string::npos; }));
  CHECK(neighbours_of(tb2j_job(", cutoff: 4.5", "spin: 1").model.lattice) == "J1:4");
  CHECK(tb2j_job(", symmetry: file", "spin: 1").model.lattice.couplings.size() == 5);
  CHECK(tb2j_job("", "spin: 1\nkeep: J2").model.lattice.defaults.at("J2") == Approx(-kelvin_per_mev));
  CHECK(tb2j_job("", "spin: symbolic").model.lattice.defaults.empty());
}

TEST_CASE("what is doubtful in TB2J's file is said") {
  const Job guessed = tb2j_job("", "");
  CHECK(guessed.model.spin == Spin{3});
  CHECK_THAT(guessed.warnings.at(0), Contains("3/2 for Mn (2.8 Bohr magnetons)"));
  CHECK_THAT(tb2j_job("", "spin: 1", replaced(tb2j_text(), "-9.0100", "-3.0000")).warnings.at(0),
             Contains("the bonds of J1 range"));
  const auto refused = [](const char* old_part, const char* new_part) {
    return refusal([&] { tb2j_job("", "", replaced(tb2j_text(), old_part, new_part)); });
  };
  CHECK_THAT(refused("Mn1   Mn2", "Mn1   Mn3"), Contains("exchange.out:25: 'Mn3' is not among the atoms"));
  CHECK_THAT(refused("0.000)  4.000", "0.000)  5.000"), Contains("make this distance 4.000"));
  CHECK_THAT(refused("Exchange:", ""), Contains("'Exchange:' is missing"));
}

TEST_CASE("a bond list for HTE10 is a lattice") {
  const auto lattice = [](const std::string& text) { return lattice_of("x.def", {{"x.def", text}}); };
  const Lattice ladder = lattice("# a ladder along y\n0 0 0 0 1 0\n0 1 1 0 -1 0\r\n\n1 0 1 0 0 0 # rungs\n");
  CHECK(ladder.dimension() == 1);
  CHECK(neighbours_of(ladder) == "J1:2 J2:1");
  CHECK(lattice("0 0 1 0 0 0").dimension() == 0);
  CHECK_THAT(refusal([&] { lattice("0 0 1 1 0 0\n0 1 0 -1 0 0"); }), Contains("x.def:2: this bond is listed twice"));
  CHECK_THAT(refusal([&] { lattice("0 0 1 1 0 0\n0 1 0 1 0"); }),
             Contains("x.def:2:") && Contains("six whole numbers"));
}
