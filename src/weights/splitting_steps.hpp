// The steps that fill tables of moments by splitting one vertex after another.
//
// The level of a graph measures how much of it is still to be split, such as the number of those vertices. Graphs of
// level 0 go to a kernel, and any other is a sum over graphs of lower levels. So the missing graphs are listed from the
// highest level down, and then computed from level 0 up.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/step.hpp"

namespace lcse {

struct SplittingSteps {
  using Keys = std::vector<std::string_view>;
  /// Takes a graph whose moment is needed.
  using Need = std::function<void(std::string_view key, int level)>;

  int order;
  std::string scratch;                   ///< the start of the names of the lists of missing graphs
  std::span<const Table* const> tables;  ///< of moments, by level
  std::size_t items;
  std::function<void(std::size_t begin, std::size_t end, const Need& need)> wanted;  ///< by a range of the items
  std::function<void(std::string_view key, const Need& need)> parts_of;
  std::function<int(std::string_view key)> level_of;
  /// Runs the step that adds these graphs to the table of their level.
  std::function<void(int level, const Keys& keys)> compute;

  void run(Runner& runner) const;
  /// Only the first of its steps, which lists the wanted graphs that the tables lack. Returns the name of that list.
  std::string list_wanted(Runner& runner) const;
};

}  // namespace lcse
