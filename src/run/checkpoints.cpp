#include "run/checkpoints.hpp"

#include "model/results.hpp"
#include "run/job_record.hpp"
#include "store/series_layout.hpp"
#include "support/error.hpp"

namespace lcse {
namespace {

/// A finished order is committed this many seconds after the last commit at the soonest.
constexpr double urgent_interval = 1;

/// During a run the file is rewritten only if that takes less than this part of the time since it last was.
constexpr double rewrite_share = 0.01;

// A cautious guess at what rewriting costs.
constexpr double rewrite_overhead = 0.1;
constexpr double rewrite_bytes_per_second = 100e6;

}  // namespace

Checkpoints::Checkpoints(ResultsWriter& file, StoredTables& tables, Orders stored, double interval)
    : file_(file), tables_(tables), interval_(interval), orders_(stored) {}

void Checkpoints::record(const Results& results, bool urgent) {
  Datasets higher = encode_series(results, orders());
  if (higher.empty()) return;
  const Orders reached = orders_of(results);
  const std::lock_guard guard(series_mutex_);
  put_all(unsaved_, std::move(higher));
  put_fit(unsaved_, std::nullopt);  // it rests on the shorter series
  for (const SeriesKind& kind : series_kinds) orders_.*kind.order = std::max(orders_.*kind.order, reached.*kind.order);
  urgent_ = urgent;
}

Orders Checkpoints::orders() const {
  const std::lock_guard guard(series_mutex_);
  return orders_;
}

Changes Checkpoints::take_series() {
  const std::lock_guard guard(series_mutex_);
  urgent_ = false;
  return std::exchange(unsaved_, {});
}

/// The caller holds `file_mutex_`.
template <class Write>
void Checkpoints::write_changes(Changes changes, const Write& write) {
  if (failure_) std::rethrow_exception(failure_);
  since_commit_.restart();
  try {
    changes.merge(take_series());
    changes.merge(tables_.take_changes());
    write(changes);
  } catch (...) {
    failure_ = std::current_exception();
    throw;
  }
  changes.clear();
  trim_heap();
  seconds_ += since_commit_.seconds();
}

double Checkpoints::rewrite_seconds(const Changes& changes) const {
  return rewrite_overhead + static_cast<double>(file_.size_with(changes)) / rewrite_bytes_per_second;
}

/// A disk without room for a second copy of the file may still have room for the changes.
void Checkpoints::rewrite(Changes& changes) {
  since_rewrite_.restart();
  if (!file_.has_room_to_rewrite(changes)) return file_.append(changes);
  try {
    file_.rewrite(changes);
  } catch (const Error& error) {
    if (error.status() != ExitStatus::failure) throw;
    file_.append(changes);  // a quota shows only when it is reached
  }
}

void Checkpoints::commit_if_due() {
  const std::lock_guard guard(file_mutex_);
  const double interval = urgent_ ? std::min(interval_, urgent_interval) : interval_;
  if (since_commit_.seconds() < interval && !tables_.has_much_unsaved()) return;
  write_changes({}, [&](Changes& changes) {
    rewrite_seconds(changes) < rewrite_share* since_rewrite_.seconds() ? rewrite(changes) : file_.append(changes);
  });
}

void Checkpoints::commit(Changes changes) {
  const std::lock_guard guard(file_mutex_);
  write_changes(std::move(changes), [&](Changes& all) { file_.append(all); });
}

void Checkpoints::close(double patience, Changes changes) {
  const std::lock_guard guard(file_mutex_);
  tables_.retire();
  write_changes(std::move(changes),
                [&](Changes& all) { rewrite_seconds(all) < patience ? rewrite(all) : file_.append(all); });
}

}  // namespace lcse
