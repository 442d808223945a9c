// The plainest Runner: one thread, and tables in memory.
#pragma once

#include <algorithm>
#include <map>
#include <set>

#include "algebra/integer.hpp"
#include "expansion/expansion.hpp"
#include "support/invariant.hpp"

namespace lcse::test {

class MemoryRunner : public Runner {
 public:
  const Table& table(const std::string& name) override { return tables_[name]; }
  bool finished(const std::string& name) override { return finished_.contains(name); }
  void discard(const std::string& name) override { tables_.erase(name); }

  void run(const Step& step) override {
    if (step.merge != Merge::fill && !finished_.insert(step.table).second) return;
    items_computed[step.stage] += step.items;
    Table& target = tables_[step.table];
    std::map<std::string, Integer> sums;
    for (std::size_t begin = 0; begin < step.items; begin += task_size) {
      Table rows;
      step.compute(begin, std::min(begin + task_size, step.items), rows);
      const std::size_t if_distinct = target.size() + rows.size();
      if (step.merge != Merge::sum) target.insert_log(rows.log());
      if (step.distinct || step.merge == Merge::fill)
        ensure(target.size() == if_distinct, "such a step's keys are new");
      for (std::size_t row = 0; step.merge == Merge::sum && row < rows.size(); ++row) {
        std::string_view value = rows[row].value;
        sums[std::string(rows[row].key)] += Integer::take_from(value);
      }
    }
    for (const auto& [key, sum] : sums) {
      std::string value;
      sum.append_to(value);
      target.insert(key, value);
    }
  }

  std::size_t task_size = 500;
  std::map<Stage, std::size_t> items_computed;

 private:
  std::map<std::string, Table> tables_;
  std::set<std::string> finished_;
};

inline Results expand_in_memory(const Model& model, const Orders& orders) {
  MemoryRunner runner;
  return expand(model, orders, runner);
}

}  // namespace lcse::test
