// Job files: what they mean, and the wording of their refusals.

#include "catch.hpp"
#include "formats/lattice/library.hpp"
#include "lattice/files.hpp"

using namespace lcse;
using namespace lcse::test;
using Catch::Contains;
using Catch::StartsWith;

namespace {

const char* const example = R"(lattice:
  vectors: [[1, 0], [0.5, 0.866025]]
  sites: {A: [0, 0]}
  bonds:
    - {coupling: J1, from: A, to: A, cell: [0, 1]}
    - {coupling: J1, from: A, to: A, cell: [1, -1]}
    - {coupling: J2, from: A, to: A, cell: [1, 0]}
spin: 1/2
series:
  free_energy: 12
  structure_factor: 0
)";

std::string job_refusal(const std::string& text) {
  return refusal([&] { job_of(text); });
}

}  // namespace

TEST_CASE("a job has defaults") {
  const Job job = parse_job(example, "some/where/model.v2.yaml");
  CHECK(job.model.lattice.bonds == builtin_lattice("anisotropic-triangular").bonds);
  CHECK(job.model.lattice.couplings == std::vector<std::string>{"J1", "J2"});
  CHECK(job.orders == Orders{12, std::nullopt, 0});
  CHECK(job.output == "model.v2.h5");
  CHECK(job.checkpoint_interval == 30);
  CHECK_FALSE((job.threads || job.task_size || job.fit));
}

TEST_CASE("inputs are found beside the job, and the output goes to the current directory") {
  const Job job = parse_job(R"(
lattice: cells/mine.yaml
spin: symbolic
series: {susceptibility: 3}
output: out/a.h5
reuse: [old.h5, /far/b.h5]
threads: 3
task_size: 7
checkpoint_interval: 0.5
fit: {data: chi.csv, t_min: 10, constant: true, curie_tail: false, fix: {J1: 5, g: 2}, tie: [a=1, b=2],
      bound: {J2: [0, 30]}}
)",
                            "jobs/job.yaml",
                            reader_of({{"jobs/chi.csv", "1,2"},
                                       {"jobs/cells/mine.yaml", "file: base.yaml\nkeep: J2"},
                                       {"jobs/cells/base.yaml", "lattice: ladder"}}));
  CHECK(neighbours_of(job.model.lattice) == "J2:1");
  CHECK(job.model.spin.is_symbolic());
  CHECK(job.output == "out/a.h5");
  CHECK(job.reuse == std::vector<std::filesystem::path>{"jobs/old.h5", "/far/b.h5"});
  CHECK((job.threads == 3 && job.task_size == 7U && job.checkpoint_interval == 0.5));
  const FitRequest fit = job.fit.value_or(FitRequest{});
  CHECK(fit.contents == std::map<std::string, std::string>{{"chi.csv", "1,2"}});
  CHECK((fit.files.at(0).options.t_min == 10.0 && fit.options.constant && !fit.options.curie_tail));
  CHECK(fit.options.fixed == std::vector<std::pair<std::string, double>>{{"J1", 5}, {"g", 2}});
  CHECK((fit.options.ties.size() == 2 && fit.options.bounds.at(0).second.highest == 30));
}

TEST_CASE("each mistake is refused with its line and a remedy") {
  struct Mistake {
    const char* right;
    const char* wrong;
    int line;
    const char* words;
  };
  for (const Mistake& mistake : std::vector<Mistake>{
           {"series", "serie", 9, "unknown key 'serie'; did you mean 'series'?"},
           {"free_energy", "free energy", 10, "did you mean 'free_energy'?"},
           {"sites", "site", 3, "did you mean 'sites'?"},
           {"cell: [1, 0]", "cel: [1, 0]", 7, "did you mean 'cell'?"},
           {"cell: [1, 0]", "cell:1", 7, "put a space after the colon"},
           {"J2, from: A", "J2, from: B", 7, "there is no site 'B' in 'sites'; choose from A"},
           {"cell: [1, 0]", "cell: [1, 0, 0]", 7, "'cell' has dimension 3 but the lattice has dimension 2"},
           {"cell: [1, 0]", "cell: [0.5, 0]", 7, "whole number"},
           {"cell: [1, 0]", "cell: [4294967297, 0]", 7, "outside the limits"},
           {", cell: [1, 0]", "", 7, "joins site 'A' to itself"},
           {"cell: [1, 0]", "cell: [0, 1]", 7, "listed twice: it is the bond of line 5;"},
           {"cell: [1, 0]", "cell: [-1, 1]", 7, "listed twice: it is the bond of line 6 reversed"},
           {"coupling: J2, ", "", 7, "'coupling' is missing"},
           {"J2", "0.5", 7, "a coupling is a symbol"},
           {"J2", "J=2", 7, "rename it"},
           {"J2", R"("J\e[1m")", 7, "'J?[1m' cannot be a name"},
           {"0.5, 0.866025", "2, 0", 2, "vector 2 is zero or a combination"},
           {"0.5, 0.866025", "0.5", 2, "give all the same number"},
           {"0.866025", ".nan", 2, "cannot read '.nan' as a number"},
           {"0.866025", "0/0", 2, "finite"},
           {"A: [0, 0]", "A: [0, 0, 0]", 3, "site 'A' has 3 coordinates; give 2"},
           {"A: [0, 0]", "A: [0, 0], A: [0.5, 0]", 3, "'A' is given twice"},
           {"spin: 1/2", "spin: 1/3", 8, "'1/3' is not a spin"},
           {"spin: 1/2", "spin: 1\nspin: 2", 9, "'spin' is given twice, first on line 8"},
           {"spin: 1/2", "threads: 0", 8, "from 1 to"},
           {"spin: 1/2", "checkpoint_interval: -1", 8, "seconds"},
           {"spin: 1/2", "fit: {data: lost.csv}", 8, "lost.csv"},
           {"spin: 1/2", "fit: {t_mni: 10}", 8, "did you mean 't_min'?"},
           {"spin: 1/2", "fit: {data: [{file: a.csv, starts: 3}]}", 8, "not for one file"},
           {"spin: 1/2", "fit: {t_min: }", 8, "'t_min' has no value"},
           {"spin: 1/2", "---\nspin: 1", 9, "remove any '---'"},
           {"spin: 1/2", "spin: a: b", 8, "not valid YAML"},
           {"12", "25", 10, "from 0 to 24"},
           {"12", "-1", 10, "from 0 to 24"},
       }) {
    CHECK_THAT(job_refusal(replaced(example, mistake.right, mistake.wrong)),
               StartsWith("job.yaml:" + std::to_string(mistake.line) + ": ") && Contains(mistake.words));
  }
  CHECK_THAT(job_refusal(""), Contains("holds no settings"));
  CHECK_THAT(job_refusal("lattice: square"), Contains("'series' is missing"));
  CHECK_THAT(lattice_refusal("kagme"), Contains("did you mean 'kagome'?"));
}

TEST_CASE("input past a limit is refused") {
  CHECK_THAT(job_refusal("lattice: " + repeated("[", 5000)), Contains("nested deeper"));
  CHECK_THAT(job_refusal("lattice: [" + repeated("1,", 1100000)), Contains("past the limit"));
  CHECK_THAT(job_refusal("lattice: &a [*a]"), Contains("refers to a value that holds it"));
  std::string aliases = "a0: &a0 [x, x]\n";
  for (int i = 1; i < 12; ++i) {
    const std::string name = "a" + std::to_string(i);
    aliases.append(name).append(": &").append(name).append(" [" + repeated("*a" + std::to_string(i - 1) + ", ", 9) +
                                                           "]\n");
  }
  CHECK_THAT(job_refusal(aliases), Contains("with aliases written out"));
  CHECK_THAT(lattice_refusal("a.yaml", {{"a.yaml", "file: a.yaml"}}), Contains("in a circle"));
  CHECK_THAT(lattice_refusal("{vectors: [[1, 0, 0, 0, 0, 0, 0, 0, 0]], sites: {A: [0]}, bonds: []}"),
             Contains("limit of 8"));

  std::string bonds;
  for (int i = 1; i <= 33; ++i)
    bonds += "{from: A, to: A, cell: " + std::to_string(i) + ", coupling: J" + std::to_string(i) + "},";
  const std::string chain = "{vectors: [[1]], sites: {A: [0]}, bonds: [" + bonds + "]}";
  CHECK_THAT(lattice_refusal(chain), Contains("33 couplings") && Contains("limit of 32"));
  CHECK(lattice_of(chain + "\nkeep: [J10, J2, J1]").couplings == std::vector<std::string>{"J1", "J2", "J10"});
}

TEST_CASE("clusters, ladders and free spins are lattices") {
  CHECK(lattice_of("{sites: {A: [0, 1], B: [2, 3]}, bonds: [{coupling: J, from: A, to: B}]}").dimension() == 0);
  CHECK(lattice_of("{vectors: [[1]], sites: {A: [0]}, bonds: []}").couplings.empty());
  const Lattice ladder = lattice_of("{vectors: [[0, 2]], sites: {A: [0.5], B: [0.5, 3]}, bonds: []}");
  CHECK(ladder.sites[0].position == std::vector<double>{0, 1});
  CHECK(ladder.sites[1].position == std::vector<double>{3, 1});
  CHECK(
      neighbours_of(lattice_of("{vectors: [[1]], sites: {A: [0]}, bonds: [&b {coupling: J, from: A, to: A, cell: [1]},"
                               " {<<: *b, cell: [2]}]}")) == "J:4");
}

TEST_CASE("couplings are renamed, merged, dropped and tied") {
  const auto edited = [](const std::string& edits) {
    return neighbours_of(lattice_of("anisotropic-triangular\ncouplings: " + edits));
  };
  CHECK(edited("{J1: Jp, J2: J}") == "J:2 Jp:4");
  CHECK(edited("{J1: J2, J2: J1}") == "J1:2 J2:4");
  CHECK(edited("{J2: J1}") == "J1:6");
  CHECK(edited("{J1: 0}") == "J2:2");
  CHECK(edited("{J2: drop}") == "J1:4");
  CHECK(edited("{J2: -J1}") == "J1:2");
  for (const std::string tie : {"J1/4", "1/4 J1", "0.25*J1", "J1 * .25", "2*J1/8"})
    CHECK(edited("{J2: " + tie + "}") == "J1:9/2");
  CHECK(lattice_of("{name: ladder, couplings: {J2: 0.09 J1}}").bonds.back().ratio == mpq_class(9, 100));

  const auto refused = [](const std::string& edits) { return lattice_refusal("ladder\ncouplings: " + edits); };
  CHECK_THAT(refused("{J3: J1}"), Contains("job.yaml:2: the lattice has no coupling 'J3'; choose from J1, J2"));
  CHECK_THAT(refused("{J1: Ja, J2: J1/2}"), Contains("tie it to the final coupling"));
  for (const std::string bad : {"0.5", "J1/0", "J1 +", "sqrt(2)*J1", "1e-3*J1"}) {
    CHECK_THAT(refused("{J2: " + bad + "}"), Contains("job.yaml:2: cannot read") && Contains("as a coupling; "));
  }
}

TEST_CASE("every job in jobs/ is valid") {
  int count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(LCSE_SOURCE_DIR "/jobs")) {
    if (entry.path().extension() != ".yaml" && entry.path().extension() != ".json") continue;
    CHECK(refusal([&] { read_job(entry.path()); }) == "accepted");
    ++count;
  }
  CHECK(count > 0);
}

TEST_CASE("Cartesian positions are recognised as the likely mistake") {
  CHECK_THAT(
      lattice_refusal("{vectors: [[3/2, sqrt(3)/2], [3/2, -sqrt(3)/2]], sites: {A: [0, 0], B: [1, 0]}, shells: 1}"),
      Contains("positions are fractions of the vectors"));
}
