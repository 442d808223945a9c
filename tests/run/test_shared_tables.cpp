// Tables that the ranks of a node hold in common. Each NodeMemory here stands for a process.
#include <sys/stat.h>

#include <atomic>
#include <random>
#include <thread>

#include "catch.hpp"
#include "parallel/node_memory.hpp"
#include "support/table.hpp"

namespace lcse::test {
namespace {

std::string key_of(std::size_t row) { return "graph " + std::to_string(row); }

double bytes_held(const NodeMemory& memory) {
  struct stat status {};
  fstat(memory.place(0).descriptor, &status);
  return 512 * static_cast<double>(status.st_blocks);
}

void copy_rows(const Table& from, Table& to, std::size_t log_end) {
  to.append_log(std::string(from.log().substr(to.log().size(), log_end - to.log().size())));
}

TEST_CASE("ranks at different places in a common table each see their own rows, and the last one frees it") {
  std::array<NodeMemory, 2> ranks;
  for (NodeMemory& rank : ranks) rank.join(ranks[0].address());
  REQUIRE(ranks[1].place(3).descriptor >= 0);
  std::optional<Table> ahead(std::in_place, ranks[0].place(3));
  std::optional<Table> behind(std::in_place, ranks[1].place(3));
  std::mt19937 random(1);
  constexpr std::size_t stride = 30000;
  for (std::size_t seen = 0; seen <= 4 * stride; seen += stride) {
    copy_rows(*ahead, *behind, ahead->log().size());
    for (std::size_t row = seen; row < seen + stride; ++row) ahead->insert(key_of(row), std::to_string(row));
    REQUIRE(behind->size() == seen);
    for (int trial = 0; trial < 300; ++trial) {
      const std::size_t row = random() % (seen + stride);
      REQUIRE(ahead->find(key_of(row)) == std::to_string(row));
      REQUIRE(behind->contains(key_of(row)) == (row < seen));
      if (row < seen) REQUIRE((*behind)[row].key == key_of(row));
    }
  }
  CHECK(bytes_held(ranks[0]) == Approx(static_cast<double>(ahead->memory())).epsilon(0.1));
  ahead.reset();
  CHECK(behind->find(key_of(77777)) == "77777");
  behind.reset();
  CHECK(bytes_held(ranks[0]) == 0);
}

TEST_CASE("the threads of ranks that have different rows fill one index together") {
  constexpr std::array<std::size_t, 2> sizes{100001, 120500};
  std::array<NodeMemory, 2> ranks;
  std::vector<Table> tables;
  for (std::size_t rank = 0; rank < 2; ++rank) {
    ranks[rank].join(ranks[0].address());
    std::string log;
    for (std::size_t row = 0; row < sizes[rank]; ++row) Table::append_row(log, {key_of(row), std::to_string(row)});
    tables.emplace_back(ranks[rank].place(0)).append_log(log);
  }
  std::atomic<int> wrong = 0;
  std::vector<std::jthread> threads;
  for (std::size_t thread = 0; thread < 6; ++thread) {
    threads.emplace_back([&, thread] {
      for (std::size_t row = thread / 2; row < sizes[1]; row += 3) {
        const bool found = tables[thread % 2].find(key_of(row)) == std::to_string(row);
        if (found != (row < sizes[thread % 2])) ++wrong;
      }
    });
  }
  threads.clear();
  CHECK(wrong == 0);
}

TEST_CASE("a rank that cannot find the memory of its node keeps its tables to itself") {
  const NodeMemory first;
  NodeMemory stranger;
  stranger.join(first.address() + "of another run");
  Table table(stranger.place(0));
  CHECK(stranger.place(0).descriptor < 0);
  table.insert("large", std::string(3 << 20, 'x'));
  CHECK(table.find("large").value().size() == 3 << 20);
}

}  // namespace
}  // namespace lcse::test
