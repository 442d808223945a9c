#include "weights/splitting_steps.hpp"

#include "support/invariant.hpp"

namespace lcse {

std::string SplittingSteps::list_wanted(Runner& runner) const {
  const auto list = [&](std::size_t begin, std::size_t end, Table& rows) {
    wanted(begin, end, [&](std::string_view key, int level) {
      if (!tables[level]->contains(key)) rows.insert(key);
    });
  };
  std::string name = scratch + "/whole";
  runner.run({Stage::weights, order, name, Merge::collect, items, list});
  return name;
}

void SplittingSteps::run(Runner& runner) const {
  const bool resumed = runner.finished(scratch + "/whole");
  std::vector<std::string> names;
  std::vector<Keys> missing(tables.size());
  std::vector<Table> noted(tables.size());  // the same keys, to look them up
  const auto note = [&](const std::string& name) {
    const Table& found = runner.table(names.emplace_back(name));
    for (std::string_view log = found.log(); !log.empty();) {
      const std::string_view key = Table::take_row(log).key;
      const int level = tables.size() == 1 ? 0 : level_of(key);
      missing[level].push_back(key);
      if (tables.size() > 1) noted[level].insert(key);
    }
  };
  note(list_wanted(runner));
  for (int level = static_cast<int>(tables.size()) - 1; level > 0; --level) {
    if (missing[level].empty()) continue;
    const auto list = [&](std::size_t item, Table& rows) {
      parts_of(missing[level][item], [&](std::string_view key, int lower) {
        ensure(lower < level, "splitting a vertex lowers the level");
        if (!noted[lower].contains(key) && !tables[lower]->contains(key)) rows.insert(key);
      });
    };
    const std::string name = scratch + '/' + std::to_string(level);
    runner.run({Stage::weights, order, name, Merge::collect, missing[level].size(), each_item(list)});
    note(name);
  }
  noted.clear();

  for (int level = 0; level < std::ssize(missing); ++level) {
    if (resumed) std::erase_if(missing[level], [&](std::string_view key) { return tables[level]->contains(key); });
    if (!missing[level].empty()) compute(level, missing[level]);
  }
  for (const std::string& name : names) runner.discard(name);
}

}  // namespace lcse
