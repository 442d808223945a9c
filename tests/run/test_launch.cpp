// Whole runs within one process, of the toy expansion.

#include "catch.hpp"
#include "parallel/stop.hpp"
#include "run/scratch.hpp"
#include "run/status.hpp"
#include "run/toy.hpp"
#include "store/results_file.hpp"
#include "store/series_layout.hpp"
#include "store/snapshot.hpp"

namespace lcse::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

Job toy_job(const fs::path& output, Orders orders = {3, 3, {}}) {
  Job job;
  job.source = "toy.yaml";
  job.model = ladder();
  job.orders = orders;
  job.output = output;
  return job;
}

/// The items that each stage computed.
using Counts = std::array<std::atomic<std::size_t>, 4>;

RunOptions quietly(int threads, std::optional<std::size_t> task_size = {}) {
  RunOptions options;
  options.threads = threads;
  options.task_size = task_size;
  options.quiet = true;
  options.check_memory = false;
  return options;
}

std::vector<std::size_t> run(const Job& job, const RunOptions& options = quietly(2)) {
  Counts counts{};
  launch([&] { return job; }, options, watched(toy_expand, [&](const Step& step, std::size_t begin, std::size_t end) {
           counts.at(static_cast<std::size_t>(step.stage)) += end - begin;
         }));
  return {counts.begin(), counts.end()};
}

/// The toy's coefficient, worked out directly.
Rational toy_coefficient(int order) {
  Rational sum;
  for (long graph = 0; graph < 200L * order; ++graph) {
    const mpz_class weight = mpz_class((graph - 100) * (graph - 100) * (graph - 100)) << 120;
    sum += Rational(weight) / ('0' + graph % 10);
  }
  return sum;
}

void require_toy_series(const std::optional<Series>& series, int order) {
  Series expected{order, {}};
  for (int n = 1; n <= order; ++n) add_term(expected.terms, {n, 0}, toy_coefficient(n));
  REQUIRE(series == expected);
}

TEST_CASE("any threads and task size give the same series, and leave one plain file") {
  const Scratch folder;
  const int threads = GENERATE(1, 2, 5);
  const auto task_size = GENERATE(std::optional<std::size_t>{}, 1, 1000000);
  const auto counts = run(toy_job(folder / "a.h5"), quietly(threads, task_size));
  CHECK(counts == std::vector<std::size_t>{2400, 600, 2400, 2400});
  require_toy_series(load_results(folder / "a.h5").susceptibility, 3);
  CHECK(folder.names() == std::set<std::string>{"a.h5"});
  const Snapshot file(folder / "a.h5");
  CHECK_FALSE(file.has_journal());
  CHECK(file.read("tables/embed:free_energy:2"));
  CHECK_FALSE(file.read("tables/embed:free_energy:2:scratch"));
}

TEST_CASE("an error in any stage keeps the finished tasks, and resuming does only the rest") {
  const Scratch folder;
  const Stage stage = GENERATE(Stage::graphs, Stage::weights, Stage::reduce, Stage::embed);
  Job job = toy_job(folder / "a.h5", {3, {}, {}});
  std::size_t before = 0;
  const auto failing = watched(toy_expand, [&](const Step& step, std::size_t begin, std::size_t end) {
    if (step.order == 3 && step.stage == stage && begin >= 100) throw Error("planted");
    before += end - begin;
  });
  CHECK_THROWS_WITH(launch([&] { return job; }, quietly(1, 10), failing), "planted");
  require_toy_series(load_results(job.output).free_energy, 2);
  CHECK_THAT(describe_status(job.output),
             Contains("stopped") && Contains("order 2 of 3") && Contains("at order 3 of 3"));

  fs::rename(job.output, folder / "moved.h5");
  const auto after = run(job_to_resume(folder / "moved.h5"));
  CHECK(before + after[0] + after[1] + after[2] + after[3] == 2400 + 600 + 1200 + 1200);
  require_toy_series(load_results(folder / "moved.h5").free_energy, 3);
  CHECK_THAT(describe_status(folder / "moved.h5"), Contains("finished"));
}

TEST_CASE("a higher order or another series computes only what is missing, and a lower order loses nothing") {
  const Scratch folder;
  const fs::path file = folder / "a.h5";
  run(toy_job(file, {2, {}, {}}));
  CHECK(run(toy_job(file, {3, {}, {}})) == std::vector<std::size_t>{1200, 200, 600, 600});
  CHECK(run(toy_job(file, {1, 2, {}})) == std::vector<std::size_t>{0, 0, 600, 600});
  CHECK(run(toy_job(file, {3, 1, {}})) == std::vector<std::size_t>{0, 0, 0, 0});
  require_toy_series(load_results(file).free_energy, 3);
  require_toy_series(load_results(file).susceptibility, 2);
}

TEST_CASE("weights, and nothing else, are borrowed from another model's file") {
  const Scratch folder;
  run(toy_job(folder / "lender.h5", {2, {}, {}}));
  Job job = toy_job(folder / "a.h5", {3, {}, {}});
  job.model.lattice.bonds.pop_back();
  job.reuse = {folder / "lender.h5"};
  CHECK(run(job) == std::vector<std::size_t>{2400, 200, 1200, 1200});
  require_toy_series(load_results(job.output).free_energy, 3);

  fs::remove(folder / "lender.h5");
  job.orders.susceptibility = 3;
  CHECK_THROWS_AS(run(job), InputError);
  job.reuse.clear();
  CHECK(run(job)[1] == 0);
}

TEST_CASE("a job for another model is refused, and leaves the file alone") {
  const Scratch folder;
  Job job = toy_job(folder / "a.h5");
  run(job);
  const std::string before = contents_of(job.output);
  Lattice& lattice = job.model.lattice;
  std::string reason;
  SECTION("spin") {
    job.model.spin.twice = 2;
    reason = "its spin is 1/2 and the job's is 1";
  }
  SECTION("bond") {
    lattice.bonds.back().cell = {2};
    reason = "only the job has the bond 1/3 J2 from A to B in cell [2]";
  }
  SECTION("ratio") {
    lattice.bonds.back().ratio = 1;
    reason = "only the job has the bond J2";
  }
  SECTION("site") {
    lattice.sites.push_back({"C", {0, 0}});
    reason = "only the job has the site C";
  }
  CHECK_THROWS_WITH(run(job), Contains("different model") && Contains(reason) && Contains("--output"));
  CHECK(contents_of(job.output) == before);
  CHECK(folder.names() == std::set<std::string>{"a.h5"});
}

TEST_CASE("a model that is listed otherwise or has moved sites keeps its file") {
  const Scratch folder;
  Job job = toy_job(folder / "a.h5");
  run(job);
  Lattice& lattice = job.model.lattice;
  lattice.sites[1].position = {0.25, 2};
  const Lattice expected = lattice;
  std::swap(lattice.sites[0], lattice.sites[1]);
  std::swap(lattice.couplings[0], lattice.couplings[1]);
  std::reverse(lattice.bonds.begin(), lattice.bonds.end());
  for (Bond& bond : lattice.bonds) bond = {1 - bond.to, 1 - bond.from, {-bond.cell[0]}, 1 - bond.coupling, bond.ratio};
  CHECK(run(job) == std::vector<std::size_t>{0, 0, 0, 0});
  CHECK(load_results(job.output).model.lattice == expected);
}

TEST_CASE("the time limit stops a run with a file that can be resumed") {
  const Scratch folder;
  RunOptions options = quietly(2);
  options.max_time = 0;
  CHECK_THROWS_AS(run(toy_job(folder / "a.h5"), options), Stopped);
  CHECK(orders_of(load_results(folder / "a.h5")) == Orders{});
  run(job_to_resume(folder / "a.h5"));
  require_toy_series(load_results(folder / "a.h5").free_energy, 3);
}

TEST_CASE("a second run on a file is refused while status and the finished orders can be read") {
  const Scratch folder;
  Job job = toy_job(folder / "a.h5");
  bool looked = false;
  launch([&] { return job; }, quietly(1), watched(toy_expand, [&](const Step&, std::size_t, std::size_t) {
           if (std::exchange(looked, true)) return;
           CHECK_THROWS_WITH(run(job), Contains("in use by another run (process"));
           CHECK_THAT(describe_status(job.output), Contains("running"));
           CHECK(load_results(job.output).model.lattice == job.model.lattice);
         }));
  require_toy_series(load_results(job.output).free_energy, 3);
}

}  // namespace
}  // namespace lcse::test
