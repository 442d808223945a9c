#include "weights/splitting_steps.hpp"

#include <algorithm>

namespace lcse {

void SplittingSteps::run(Runner& runner) const {
  std::vector<std::string> names;
  std::vector<const Table*> lists;
  std::vector<Keys> missing(tables.size());
  const auto list_missing = [&](const std::string& part, std::size_t count, const auto& visit) {
    const auto list = [&](std::size_t item, Table& rows) {
      visit(item, [&](std::string_view key, int level) {
        const auto holds = [&](const Table* table) { return table->contains(key); };
        if (!holds(tables[level]) && std::ranges::none_of(lists, holds)) rows.insert(key);
      });
    };
    names.push_back(scratch + '/' + part);
    runner.run({Stage::weights, order, names.back(), Merge::collect, count, each_item(list)});
    const Table& found = *lists.emplace_back(&runner.table(names.back()));
    for (std::size_t row = 0; row < found.size(); ++row) missing[level_of(found[row].key)].push_back(found[row].key);
  };
  list_missing("whole", items, wanted);
  for (std::size_t level = missing.size() - 1; level > 0; --level) {
    if (missing[level].empty()) continue;
    list_missing(std::to_string(level), missing[level].size(),
                 [&](std::size_t item, const Need& need) { parts_of(missing[level][item], need); });
  }

  for (int level = 0; level < std::ssize(missing); ++level) {
    // After a resume, some are there already.
    std::erase_if(missing[level], [&](std::string_view key) { return tables[level]->contains(key); });
    if (!missing[level].empty()) compute(level, missing[level]);
  }
  for (const std::string& name : names) runner.discard(name);
}

}  // namespace lcse
