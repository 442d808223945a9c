// The results file: its layout, its journal, and what damage does to it.
#include <random>

#include "catch.hpp"
#include "formats/text/yaml.hpp"
#include "run/job_record.hpp"
#include "run/scratch.hpp"
#include "store/results_file.hpp"
#include "store/results_writer.hpp"
#include "store/series_layout.hpp"
#include "support/error.hpp"

// HDF5 1.10 leaks an object header that fails its checksum.
extern "C" const char* __lsan_default_suppressions() { return "leak:libhdf5"; }

namespace lcse::test {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Kind = Change::Kind;

Changes putting(Datasets datasets) {
  Changes changes;
  put_all(changes, std::move(datasets));
  return changes;
}

Datasets everything_in(const fs::path& path) {
  const Snapshot file(path, Verify::everything);
  Datasets datasets;
  for (const std::string& name : file.list("")) datasets[name] = file.read(name).value();
  return datasets;
}

/// A file with two checkpoints in its journal. Returns its contents at each of the three.
std::vector<Datasets> write_history(const fs::path& path) {
  std::vector<Changes> commits{putting(encode_model(ladder())),
                               {{"tables/a", {Kind::append, Dataset::of_bytes("two")}},
                                {"tables/b", {Kind::remove, {}}},
                                {"tables/c", {Kind::append, Dataset::of_bytes("new")}}},
                               {{"tables/a", {Kind::append, Dataset::of_bytes("three")}},
                                {"tables/b", {Kind::append, Dataset::of_bytes("again")}},
                                {"tables/c", {Kind::put, Dataset::of_bytes("replaced")}},
                                {"job/text", {Kind::put, Dataset::of_text("spin: ½")}}}};
  put_all(commits[0], {{"tables/a", Dataset::of_bytes("one")}, {"tables/b", Dataset::of_bytes("scratch")}});
  ResultsWriter writer(path);
  std::vector<Datasets> history;
  for (Changes& changes : commits) {
    writer.append(changes);
    history.push_back(everything_in(path));
  }
  return history;
}

TEST_CASE("a table of many pieces comes back whole from the journal and from a rewritten file") {
  const Scratch folder;
  std::mt19937 random(1);
  ResultsWriter writer(folder / "a.h5");
  Changes changes = putting(encode_model(ladder()));
  std::string all;
  for (int commit = 0; commit < 4; ++commit, changes.clear()) {
    std::string more(2 * Stream::piece_bytes + commit, '\0');
    for (char& byte : more) byte = static_cast<char>(random());
    all += more;
    changes["tables/a"] = {Kind::append, Dataset::of_bytes(more)};
    commit == 2 ? writer.rewrite(changes) : writer.append(changes);
    REQUIRE((everything_in(folder / "a.h5").at("tables/a") == Dataset::of_bytes(all)));
  }
}

TEST_CASE("models and series come back as they were stored") {
  const Scratch folder;
  Results results{ladder(), Series{1, {}}, Series{2, {{{0, 0}, Rational(1, 4)}}}, {}};
  results.susceptibility->terms[{1, 1}] = Rational("-123456789012345678901234567890123456789012345/7");
  results.structure_factor = Series{2, {}, {{0, 0, {0}, {{{0, 0}, 1}}}, {0, 1, {-3}, {{{0, 1}, 2}, {{2, 0}, -3}}}}};
  SECTION("a ladder") {}
  SECTION("a finite cluster with a symbolic spin") {
    results = {
        {{{}, {{"α", {}}, {"β", {}}}, {"J"}, {{0, 1, {}, 0}}}, Spin::symbolic()}, Series{2, {{{2, 2}, 5}}}, {}, {}};
  }
  Changes changes = putting(encode_model(results.model));
  put_all(changes, encode_series(results));
  ResultsWriter(folder / "a.h5").rewrite(changes);
  const Results loaded = load_results(folder / "a.h5");
  CHECK(loaded.model.lattice == results.model.lattice);
  CHECK(loaded.model.spin == results.model.spin);
  CHECK(loaded.free_energy == results.free_energy);
  CHECK(loaded.susceptibility == results.susceptibility);
  CHECK(loaded.structure_factor == results.structure_factor);
}

TEST_CASE("a job and its fit come back as they were stored") {
  const Scratch folder;
  const std::string text = "fit: {data: [chi.csv, {file: heat.dat, mass: 3}], t_min: 10, g: 2}";
  const auto read = [](const std::filesystem::path& path, std::size_t) {
    return path.string() + std::string("\xff\0", 2);
  };
  const Job job{"a.yaml", text,       ladder(), {},
                {},       {0, {}, 7}, {},       {"/weights.h5"},
                3,        50,         0.5,      read_fit(*parse_yaml(text, "a.yaml").find("fit"), "", read)};
  Changes changes = putting(encode_job(job));
  put_fit(changes, FitOutput{"text", "{}", "", "<html>", std::string("PNG\0x", 5), ""});
  ResultsWriter(folder / "a.h5").rewrite(changes);
  const Snapshot file(folder / "a.h5");
  const Job loaded = load_job(file);
  CHECK(loaded.orders == job.orders);
  CHECK(loaded.fit == job.fit);
  CHECK(encode_job(loaded) == encode_job(job));
  CHECK(load_fit(file).value().json == "{}");
  CHECK(load_fit(file).value().plot.size() == 5);
}

TEST_CASE("the journal appends, replaces and removes, and folding it in changes nothing") {
  const Scratch folder;
  const std::vector<Datasets> history = write_history(folder / "a.h5");
  CHECK_FALSE(history[1].contains("tables/b"));
  CHECK(history[2].at("tables/a") == Dataset::of_bytes("onetwothree"));
  CHECK(history[2].at("tables/b") == Dataset::of_bytes("again"));
  CHECK(history[2].at("tables/c") == Dataset::of_bytes("replaced"));
  const Snapshot earlier(folder / "a.h5");
  Changes none;
  ResultsWriter(folder / "a.h5").rewrite(none);
  CHECK_FALSE(Snapshot(folder / "a.h5").has_journal());
  CHECK(everything_in(folder / "a.h5") == history[2]);
  CHECK(earlier.read("tables/a") == history[2].at("tables/a"));
}

TEST_CASE("a journal that is cut anywhere gives a whole checkpoint, and can be carried on") {
  const Scratch folder;
  const fs::path path = folder / "a.h5";
  const std::vector<Datasets> history = write_history(path);
  const std::string whole = contents_of(path);
  const std::size_t second = whole.rfind("LCSEJRNL");
  for (std::size_t size = whole.find("LCSEJRNL"); size < whole.size(); size += 7) {
    write_text(path, whole.substr(0, size));
    REQUIRE(everything_in(path) == history[size < second ? 0 : 1]);
  }
  write_text(path, whole.substr(0, whole.size() - 1));
  CHECK(Snapshot(path).has_broken_tail());
  Changes changes{{"tables/a", {Kind::append, Dataset::of_bytes("!")}}};
  ResultsWriter(path).append(changes);
  CHECK_FALSE(Snapshot(path).has_broken_tail());
  CHECK(everything_in(path).at("tables/a").bytes == "onetwo!");
}

TEST_CASE("a flipped bit is refused or falls back to a checkpoint, and never changes what is read") {
  const Scratch folder;
  const fs::path path = folder / "a.h5";
  const std::vector<Datasets> history = write_history(path);
  const std::string whole = contents_of(path);
  std::mt19937 random(1);
  int refused = 0;
  for (int trial = 0; trial < 300; ++trial) {
    std::string damaged = whole;
    const std::size_t place = random() % whole.size();
    damaged[place] = static_cast<char>(damaged[place] ^ (1 << random() % 8));
    fs::remove(path);
    write_text(path, damaged);
    try {
      const Datasets found = everything_in(path);
      CAPTURE(place);
      REQUIRE(std::count(history.begin(), history.end(), found) == 1);
      REQUIRE((found == history.back() || Snapshot(path, Verify::everything).has_broken_tail()));
    } catch (const InputError& error) {
      REQUIRE_THAT(error.what(), Contains("a.h5") && Contains("damaged"));
      ++refused;
    }
  }
  CHECK(refused > 100);
}

TEST_CASE("files that are no results files are refused by name") {
  const Scratch folder;
  const fs::path path = folder / "a.h5";
  CHECK_THROWS_WITH(load_results(path), Contains("a.h5: cannot read: No such file"));
  CHECK_THROWS_WITH(load_results(folder / ""), Contains("not a regular file"));
  write_history(path);
  fs::resize_file(path, 3000);
  CHECK_THROWS_WITH(load_results(path), Contains("damaged (truncated file"));
  write_text(path, "lattice: square\n");
  CHECK_THROWS_WITH(ResultsWriter(path), Contains("not an lcse results file"));
  CHECK(contents_of(path) == "lattice: square\n");
  CHECK_THROWS_WITH(ResultsWriter(folder / "missing/a.h5"), Contains("create its folder"));
}

TEST_CASE("the series are read without the tables") {
  const Scratch folder;
  const fs::path path = folder / "a.h5";
  write_history(path);
  std::string bytes = contents_of(path);
  bytes.at(bytes.find("scratch")) = 'S';
  write_text(path, bytes);
  CHECK(load_results(path).model.lattice == ladder().lattice);
  CHECK_THROWS_WITH(ResultsWriter(path), Contains("/tables/b is corrupt"));
}

}  // namespace
}  // namespace lcse::test
