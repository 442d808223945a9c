// Decides when a run commits to its results file, and whether by appending or by rewriting it.
#pragma once

#include <atomic>

#include "model/results.hpp"
#include "run/stored_tables.hpp"

namespace lcse {

/// Any thread may use it. After one commit has failed, all later ones throw its error.
class Checkpoints {
 public:
  /// `stored` has the orders of the series in the file, and `interval` is in seconds.
  Checkpoints(ResultsWriter& file, StoredTables& tables, Orders stored, double interval);

  /// Has the next commit store those series that go beyond the stored ones, and make it come soon if `urgent`.
  void record(const Results& results, bool urgent);
  [[nodiscard]] Orders orders() const;

  void commit_if_due();
  /// Commits in the quickest way.
  void commit(Changes changes = {});
  /// Commits and frees the tables. Then folds the journal in, if that should take less than `patience` seconds.
  void close(double patience, Changes changes = {});

  /// The time that commits have taken.
  [[nodiscard]] double seconds() const { return seconds_; }

 private:
  template <class Write>
  void write_changes(Changes changes, const Write& write);
  Changes take_series();
  [[nodiscard]] double rewrite_seconds(const Changes& changes) const;
  void rewrite(Changes& changes);

  ResultsWriter& file_;
  StoredTables& tables_;
  double interval_;
  std::atomic<double> seconds_ = 0;
  std::atomic<bool> urgent_ = false;

  mutable std::mutex series_mutex_;
  Orders orders_;
  Changes unsaved_;

  std::mutex file_mutex_;
  std::exception_ptr failure_;
  Stopwatch since_commit_;
  Stopwatch since_rewrite_;
};

}  // namespace lcse
