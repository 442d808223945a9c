// Task sizes, the sharing out of cores and memory, and estimates.
#include <numeric>
#include <random>

#include "catch.hpp"
#include "formats/text/units.hpp"
#include "parallel/resources.hpp"
#include "parallel/task_queue.hpp"
#include "run/forecast.hpp"
#include "run/trial.hpp"

namespace lcse {
namespace {

struct Simulation {
  double efficiency = 0;
  double tasks_per_second = 0;
};

/// Plays a step on simulated threads, where `cost` gives the seconds of all items before one.
Simulation simulate(std::size_t threads, std::uint64_t items, const std::function<double(std::uint64_t)>& cost) {
  TaskQueue queue({{0, items}}, {threads, {}});
  std::multimap<double, ItemRange> running;  // by the time when they end
  double now = 0;
  double tasks = 0;
  while (queue.left() > 0 || !running.empty()) {
    for (; queue.left() > 0 && running.size() < threads; ++tasks) {
      const ItemRange task = queue.take();
      running.emplace(now + cost(task.end) - cost(task.begin), task);
    }
    const auto first = running.extract(running.begin());
    now = first.key();
    queue.report(first.mapped(), cost(first.mapped().end) - cost(first.mapped().begin));
  }
  return {cost(items) / static_cast<double>(threads) / now, tasks / now};
}

TEST_CASE("ranges in any order join up, and leave the right gaps") {
  std::vector<std::uint64_t> order(50);
  std::iota(order.begin(), order.end(), 0);
  std::shuffle(order.begin(), order.end(), std::mt19937(1));
  RangeSet done;
  for (const std::uint64_t i : order) {
    if (i != 0 && i != 20) done.add({2 * i, 2 * i + 2});
  }
  CHECK(done.size() == 96);
  CHECK(done.ranges() == std::vector<ItemRange>{{2, 40}, {42, 100}});
  CHECK(done.missing(110) == std::vector<ItemRange>{{0, 2}, {40, 42}, {100, 110}});
}

TEST_CASE("a fixed task size is kept, within the ranges that are left") {
  TaskQueue queue({{0, 5}, {9, 11}}, {1, 3});
  std::vector<ItemRange> tasks;
  while (queue.left() > 0) tasks.push_back(queue.take());
  CHECK(tasks == std::vector<ItemRange>{{0, 3}, {3, 5}, {9, 11}});
}

TEST_CASE("task sizes keep simulated threads busy without flooding rank 0") {
  const auto even = [](std::uint64_t item) { return 1e-3 * static_cast<double>(item); };
  const auto heavy_first = [](std::uint64_t item) { return std::log1p(static_cast<double>(item) / 10); };
  const auto heavy_last = [](std::uint64_t item) { return std::pow(static_cast<double>(item) / 1e6, 4); };
  CHECK(simulate(2, 1000000, heavy_first).efficiency > 0.98);
  CHECK(simulate(2, 1000000, heavy_last).efficiency > 0.98);
  const Simulation cluster = simulate(4096, 50000000, even);
  CHECK(cluster.efficiency > 0.95);
  CHECK(cluster.tasks_per_second < 25000);
}

TEST_CASE("ranks share the cores and the memory of their node") {
  const Placement unbound{"a", {0, 1, 2, 3}, 4, unlimited, 12e9, unlimited};
  Placement elsewhere = unbound;
  elsewhere.host = "b";
  const Resources shared = plan_resources({unbound, unbound, elsewhere}, {});
  CHECK(shared.threads == std::vector{2, 2, 4});
  CHECK(shared.memory == 6e9);
  CHECK(shared.advice.empty());
  CHECK(shared.sharers == 1);
  CHECK(plan_resources(std::vector(6, unbound), {}).threads == std::vector(6, 1));
  CHECK(plan_resources({unbound}, 16).threads == std::vector{16});
  CHECK(plan_resources({unbound}, 16).cores == 4);

  Placement first = unbound;
  Placement second = unbound;
  first.table_memory = "first";
  second.table_memory = "second";
  elsewhere.table_memory = "third";
  CHECK(plan_resources({first, elsewhere, second}, {}).table_memory == std::vector<std::string>{"first", "", "first"});
  CHECK(plan_resources({first, elsewhere, second}, {}).sharers == 2);

  const Resources limited = plan_resources({{"a", {0, 1, 2, 3}, 4, 2.5, 12e9, 1e9}}, {});
  CHECK(limited.threads == std::vector{2});
  CHECK(limited.memory == 1e9);

  const Resources bound = plan_resources({{"a", {0}, 4}, {"a", {1}, 4}}, {});
  CHECK(bound.threads == std::vector{1, 1});
  CHECK_THAT(bound.advice, Catch::Contains("bound to 2 of its 4 cores") && Catch::Contains("--bind-to none"));
}

TEST_CASE("costs are extrapolated through the alternation of odd and even orders") {
  const auto cost = [](int order) { return std::pow(5, order) * (order % 2 == 0 ? 3 : 1); };
  std::vector<double> costs;
  Timings timings;
  for (int order = 0; order <= 10; ++order) {
    costs.push_back(cost(order));
    timings.add(order, Stage::embed, std::pow(5, order));
  }
  CHECK(extrapolate(costs, 9, 1) == cost(9));
  for (const int order : {11, 12, 13, 14}) CHECK(extrapolate(costs, order, 1) == Approx(cost(order)));
  CHECK(extrapolate(costs, 11, 1.25) == Approx(6 * 6 * cost(9)));
  CHECK(time_left(timings, {.table = "", .order = 11}, {12}).value() == Approx(std::pow(5, 11) + std::pow(5, 12)));
  CHECK_FALSE(time_left({}, {.table = "", .order = 2}, {12}));
}

TEST_CASE("the memory with one coupling is extrapolated through its jump at every third order") {
  // The bytes of the tables in trials of the square lattice's susceptibility, which pass the split at 12 and 15.
  const std::vector<double> bytes{0,      0,      0,      0,     0,      0,      0,      0,     0,
                                  2.37e4, 3.85e4, 6.23e4, 3.3e5, 6.34e5, 1.31e6, 1.08e7, 2.16e7};
  for (const int known : {12, 13, 14, 15}) {
    for (int order = known + 1; order <= 16; ++order) {
      CAPTURE(known, order);
      const double estimate = extrapolate({bytes.begin(), bytes.begin() + known + 1}, order, 1.03, 3);
      CHECK(std::abs(std::log(estimate / bytes[order])) < std::log(3));
    }
  }
}

TEST_CASE("the time left is steady and near the truth, though the orders grow unevenly") {
  // The seconds of each stage at orders 8 to 13 of the triangular lattice. The order below the top is cheap.
  const std::vector<std::array<double, 4>> seconds{{0.001, 0.008, 0.007, 0.003}, {0.001, 0.043, 0.033, 0.010},
                                                   {0.012, 0.281, 0.202, 0.031}, {0.018, 1.617, 0.969, 0.094},
                                                   {0.112, 2.051, 3.522, 0.374}, {0.361, 27.59, 15.56, 2.021}};
  double total = 0;
  for (const auto& stages : seconds) total += std::reduce(stages.begin(), stages.end());
  constexpr std::uint64_t items = 400;
  Countdown countdown;
  Timings timings;
  double now = 0;
  double shown_at = 0;
  double shown = 0;
  for (int order = 8; order <= 13; ++order) {
    // Weights and subtraction take two turns each.
    for (const int index : {0, 1, 2, 1, 2, 3}) {
      const auto stage = static_cast<Stage>(index);
      const double each = seconds[order - 8][index] / items / (index % 3 == 0 ? 1 : 2);
      for (std::uint64_t done = 1; done <= items; ++done) {
        timings.add(order, stage, each);
        const auto left = countdown.update(now += each, timings, {name_of(stage), stage, order, done, items}, {13, 13});
        if (now < shown_at + 0.2) continue;
        CAPTURE(now, left.value_or(0), shown);
        if (now > 0.1 * total && now < 0.9 * total) {
          REQUIRE(std::abs(std::log(left.value() / (total - now))) < std::log(3));
          REQUIRE(left.value() == Approx(shown).epsilon(0.1));
        }
        shown = left.value_or(0);
        shown_at = now;
      }
    }
  }
  CHECK(shown < 0.1 * total);
}

TEST_CASE("durations are read as people and Slurm write them") {
  const std::map<std::string, double> good{{"90", 90},          {"0.5s", 0.5},        {"250ms", 0.25},
                                           {"10 min", 600},     {"1h30m", 5400},      {"30:00", 1800},
                                           {"12:00:00", 43200}, {"1-00:00:10", 86410}};
  for (const auto& [text, seconds] : good) CHECK(parse_duration(text) == seconds);
  for (const char* text : {"", "soon", "-5", "1h30", "1.2.3", "5 weeks", "1:2:3:4", "nan"})
    CHECK_FALSE(parse_duration(text));
  CHECK(format_duration(5400) == "90 min");
  CHECK(format_bytes(1.5e9) == "1.5 GB");
}

}  // namespace
}  // namespace lcse
