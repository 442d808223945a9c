// Tables that the ranks of a node hold in common. Each NodeMemory here stands for a process.
#include <sys/stat.h>

#include <random>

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
  const std::string tail(from.log().substr(to.log().size(), log_end - to.log().size()));
  to.extend_log(tail.size(), [&](char* end) { tail.copy(end, tail.size()); });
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
