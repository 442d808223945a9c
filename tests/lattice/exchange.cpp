// The files of TB2J and HTE10. The numbers here are made up.
#include <fmt/format.h>

#include "catch.hpp"
#include "lattice/files.hpp"
#include "model/same_model.hpp"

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

TEST_CASE("the moments in TB2J's file tell which atoms are spins, and which are alike") {
  const auto chain = [](double second_moment, const std::string& second) {
    return fmt::format(
        "Cell (Angstrom):\n8 0 0\n0 9 0\n0 0 9\nAtoms:\nFe1 0 0 0 6 4.9\n{0} 4 0 0 6 {1}\nTotal\nExchange:\n"
        "-----\nFe1 {0} (0, 0, 0) -2 (4, 0, 0) 4\n-----\nFe1 {0} (-1, 0, 0) -2 (-4, 0, 0) 4\n"
        "-----\nFe1\u00a0Fe1 (1, 0, 0) -1 (8, 0, 0) 8\n",
        second, second_moment);
  };
  const Model unlike = tb2j_job("", "", chain(-1.0, "Fe2")).model;
  CHECK(unlike.twice_spins() == std::vector{5, 1});
  CHECK(unlike.lattice.defaults.at("J1") == Approx(2 * 2 * kelvin_per_mev / 1.25));
  CHECK(tb2j_job("", "", chain(-4.85, "Fe2")).model.twice_spins() == std::vector{5});

  const Job ligand = tb2j_job("", "", chain(0.08, "O1"));
  CHECK(ligand.model.twice_spins() == std::vector{5});
  CHECK(ligand.model.lattice.defaults.at("J1") == Approx(2 * kelvin_per_mev / 6.25));
  CHECK_THAT(ligand.warnings.at(0), Contains("O1 (0.08)") && Contains("'magnetic: "));
  CHECK(tb2j_job(", magnetic: [Fe, O]", "", chain(0.08, "O1")).model.lattice.sites.size() == 2);
}

TEST_CASE("the input of HTE10 is folded back into one cell") {
  // A honeycomb lattice of 3 x 5 cells, whose third bond has a coupling of its own.
  std::string block = "# honeycomb N=30, lattice 3x5x1,periodic\n30 45 2\n# the central cell\n0\n1\n";
  for (int cell = 0; cell < 15; ++cell) {
    block += fmt::format("{} {} {} j1\n", 3 * cell, 2 * cell, 2 * cell + 1);
    block += fmt::format("{} {} {} j1\n", 3 * cell + 1, 2 * ((cell + 2) % 3 + cell / 3 * 3) + 1, 2 * cell);
    block += fmt::format("{} {} {} j2\n", 3 * cell + 2, 2 * cell, 2 * ((cell + 12) % 15) + 1);
  }
  const auto lattice = [](const std::string& text) { return lattice_of("x.txt", {{"x.txt", text}}); };
  CHECK_FALSE(
      difference_between({lattice(block), Spin{}}, {lattice("0 0 1 0 0 0\n0 0 1 -1 0 0\n1 0 1 0 -1 0"), Spin{}}));
  CHECK(lattice("3 3 3\n0 1 2\n0 0 1 j1\n1 1 2 j1\n2 2 0 j1").dimension() == 0);
  const auto refused = [&](const char* old_part, const char* new_part) {
    return refusal([&] { lattice(replaced(block, old_part, new_part)); });
  };
  CHECK_THAT(refused("3x5x1", ""), Contains("x.txt:2: this is the input of HTE10") && Contains("15 cells"));
  CHECK_THAT(refused("3x5x1", "5x3x1"), Contains("not the same in every cell"));
  CHECK_THAT(refused("j2", "j3"), Contains("not the same in every cell"));
  CHECK_THAT(refused("30 45", "30 46"), Contains("46 bonds are announced"));
  CHECK_THAT(refusal([&] { lattice("# 2x1x1\n2 2 1\n0\n0 0 1 j1\n1 1 0 j1"); }), Contains("half way round"));
}
