// The contract between the mathematics and whatever runs it.
//
// An expansion is a sequence of steps. Every rank walks through the same sequence, and a Runner spreads each step
// over threads and ranks and keeps its results. Resuming is walking the sequence again: finished work is skipped.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>

#include "support/table.hpp"

namespace lcse {

enum class Stage : std::uint8_t { graphs, weights, reduce, embed };

/// What happens to the rows that a step's tasks produce, and how its progress is remembered.
enum class Merge : std::uint8_t {
  /// Rows are inserted into the table. The step's name identifies its items, and finished items are remembered.
  collect,
  /// As `collect`, but each value is one Integer and those of equal keys are added.
  sum,
  /// Rows are inserted into a table that several steps fill. The items are just those whose rows the table lacks,
  /// so the table is its own record of progress. These tables hold for any lattice, and other jobs can borrow them.
  fill,
};

struct Step {
  Stage stage = Stage::graphs;
  int order = 0;      ///< the order of the series that this step works towards, for progress reports
  std::string table;  ///< where the rows go, such as "weights/moments"; it also names a `collect` or `sum` step
  Merge merge = Merge::collect;
  std::size_t items = 0;  ///< their costs may differ widely
  /// Computes items [begin, end) into an empty table. It is called from many threads at once, and may read any table
  /// but the step's own.
  std::function<void(std::size_t begin, std::size_t end, Table& rows)> compute;
  /// Whether no two items of a `collect` step give the same key, as in any `fill` step. Such rows merge much faster.
  bool distinct = false;
};

/// Step::compute from a function of one item and the rows.
template <class Function>
auto each_item(Function function) {
  return [function](std::size_t begin, std::size_t end, Table& rows) {
    for (std::size_t item = begin; item < end; ++item) function(item, rows);
  };
}

/// All ranks make the same calls in the same order, from one thread.
class Runner {
 public:
  virtual ~Runner() = default;

  /// The table of that name, empty if there is none. Its rows and their order are the same on all ranks, and stay so
  /// on resuming. The reference lasts until the table is discarded.
  virtual const Table& table(const std::string& name) = 0;
  /// Whether the `collect` or `sum` step of that table has run to its end, now or in an earlier run.
  virtual bool finished(const std::string& name) = 0;
  /// Runs what is left of a step. Afterwards its table is complete on all ranks.
  virtual void run(const Step& step) = 0;
  /// Drops the rows of a finished step from memory and from the file. The step stays finished.
  virtual void discard(const std::string& name) = 0;
};

}  // namespace lcse
