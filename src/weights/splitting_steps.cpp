#include "weights/splitting_steps.hpp"

#include <algorithm>

#include "support/invariant.hpp"

namespace lcse {

std::string SplittingSteps::list_wanted(Runner& runner) const {
  const auto list = [&](std::size_t begin, std::size_t end, Table& rows) {
    wanted(begin, end, [&](std::string_view key, int level) {
      if (!tables[level]->contains(key)) rows.insert(key);
    });
  };
  const std::string name = scratch + "/whole";
  runner.run({Stage::weights, order, name, Merge::collect, items, list});
  return name;
}

void SplittingSteps::run(Runner& runner) const {
  const bool resumed = runner.finished(scratch + "/whole");
  std::vector<std::string> names;
  std::vector<Keys> missing(tables.size());
  std::vector<std::vector<const Table*>> lists_with(tables.size());  // by level
  const auto note = [&](const std::string& name) {
    const Table& found = runner.table(names.emplace_back(name));
    for (std::string_view log = found.log(); !log.empty();) {
      const std::string_view key = Table::take_row(log).key;
      const int level = tables.size() == 1 ? 0 : level_of(key);
      missing[level].push_back(key);
      if (lists_with[level].empty() || lists_with[level].back() != &found) lists_with[level].push_back(&found);
    }
  };
  note(list_wanted(runner));
  for (int level = static_cast<int>(tables.size()) - 1; level > 0; --level) {
    if (missing[level].empty()) continue;
    const auto list = [&](std::size_t item, Table& rows) {
      parts_of(missing[level][item], [&](std::string_view key, int lower) {
        ensure(lower < level, "splitting a vertex lowers the level");
        const auto holds = [&](const Table* table) { return table->contains(key); };
        if (!holds(&rows) && !holds(tables[lower]) && std::ranges::none_of(lists_with[lower], holds)) rows.insert(key);
      });
    };
    const std::string name = scratch + '/' + std::to_string(level);
    runner.run({Stage::weights, order, name, Merge::collect, missing[level].size(), each_item(list)});
    note(name);
  }

  for (int level = 0; level < std::ssize(missing); ++level) {
    if (resumed) std::erase_if(missing[level], [&](std::string_view key) { return tables[level]->contains(key); });
    if (!missing[level].empty()) compute(level, missing[level]);
  }
  for (const std::string& name : names) runner.discard(name);
}

}  // namespace lcse
