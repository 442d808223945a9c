// Rank 0's tables, how far each has got, and what of that the results file has yet to be told.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <set>
#include <shared_mutex>

#include "run/progress.hpp"
#include "run/sums.hpp"
#include "store/results_writer.hpp"
#include "support/waiting.hpp"

namespace lcse {

/// One thread walks through the steps. Many may call `merge` at once during a step, and the last four at any time.
class StoredTables {
 public:
  /// Tables are loaded from `file` when they are first asked for. Without a file they live in memory alone.
  explicit StoredTables(const ResultsWriter* file = nullptr);

  /// Lets the `fill` tables of another results file add to ours.
  void borrow_from(const std::filesystem::path& path);

  /// The tables that may have rows from earlier runs, and those among them that are finished.
  [[nodiscard]] std::set<std::string> stored_tables() const;
  [[nodiscard]] std::set<std::string> finished_tables() const;

  /// `place` is for a table that is asked for the first time.
  const Table& table(const std::string& name, SharedPlace place);
  void discard(const std::string& name);
  /// Ends the use of all tables. The next `take_changes` frees each as it goes, so that its copies take no more room.
  void retire();

  /// The time from now on counts towards the steps.
  void start_clock() { uncounted_.restart(); }
  /// Returns the items that are left to do. The step's table must have been asked for.
  std::vector<ItemRange> begin(const Step& step);
  /// Returns the CPU seconds for which no other thread could merge.
  double merge(ItemRange task, std::string_view log);
  void finish();
  /// The most bytes that the tables have taken at the end of a step.
  [[nodiscard]] std::size_t peak_memory() const { return peak_memory_; }

  /// What has changed since the last call. It must be committed, or nothing later may be.
  Changes take_changes();
  /// Whether so much has changed that a copy of it would be a noticeable part of the memory in use.
  [[nodiscard]] bool has_much_unsaved() const;
  [[nodiscard]] Position position() const;
  [[nodiscard]] Timings timings() const;

 private:
  struct Entry {
    Table rows;
    std::size_t saved = 0;    ///< bytes of its log that the file has
    bool superseded = false;  ///< whether the file has rows that must go

    std::optional<Change> take_change();
  };
  struct ReusedFile {
    std::unique_ptr<Snapshot> file;
    std::set<std::string> tables;
  };

  [[nodiscard]] std::string stored_log(const std::string& name) const;
  template <class Edit>
  void edit(const Edit& change);
  [[nodiscard]] std::string new_rows(std::string_view log);
  void count_time();

  const ResultsWriter* file_;
  std::vector<ReusedFile> reused_;
  // Those who merge share `merging_`, and a checkpoint has it alone, so that it sees only whole tasks. All take it with
  // `queue_` held, or a checkpoint could wait for ever.
  std::mutex queue_;
  std::shared_mutex merging_;
  mutable std::mutex mutex_;
  Progress progress_;
  std::map<std::string, Entry> entries_;
  std::optional<Sums> sums_;           // of the step in progress
  std::optional<Shards<Table>> keys_;  // that it has so far, unless its rows are sure to be new
  Stopwatch uncounted_;
  std::size_t peak_memory_ = 0;
  std::atomic<bool> broken_ = false;
  bool retired_ = false;
};

}  // namespace lcse
