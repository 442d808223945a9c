#include "run/stored_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "support/error.hpp"

namespace lcse {

namespace {

// A checkpoint copies the new rows. It is due once they pass both this many bytes and this part of all rows.
constexpr std::size_t much_unsaved = 2 << 20;
constexpr std::size_t most_unsaved_share = 32;

}  // namespace

StoredTables::StoredTables(const ResultsWriter* file) : file_(file) {
  if (file != nullptr && file->snapshot() != nullptr)
    progress_ = file->snapshot()->decode("progress/", decode_progress);
}

void StoredTables::borrow_from(const std::filesystem::path& path) {
  ReusedFile reused{std::make_unique<Snapshot>(path), {}};
  for (const auto& [name, state] : reused.file->decode("progress/", decode_progress).tables) {
    if (state.merge == Merge::fill) reused.tables.insert(name);
  }
  reused_.push_back(std::move(reused));
}

std::set<std::string> StoredTables::stored_tables() const {
  std::set<std::string> names;
  for (const auto& [name, state] : progress_.tables) names.insert(name);
  for (const ReusedFile& reused : reused_) names.insert(reused.tables.begin(), reused.tables.end());
  return names;
}

std::set<std::string> StoredTables::finished_tables() const {
  std::set<std::string> names;
  for (const auto& [name, state] : progress_.tables) {
    if (state.finished) names.insert(name);
  }
  return names;
}

/// An edit that throws half way, as when memory runs out, must never reach the file.
template <class Edit>
void StoredTables::edit(const Edit& change) {
  const std::lock_guard guard(mutex_);
  try {
    change();
  } catch (...) {
    broken_ = true;
    throw;
  }
}

std::string StoredTables::stored_log(const std::string& name) const {
  if (file_ == nullptr || !progress_.tables.contains(name)) return "";
  return file_->read(path_of_table(name)).value_or(Dataset{}).bytes;
}

const Table& StoredTables::table(const std::string& name, SharedPlace place) {
  if (const auto found = entries_.find(name); found != entries_.end()) return found->second.rows;
  Entry loaded{Table(place)};
  const auto state = progress_.tables.find(name);
  const bool partial_sums =
      state != progress_.tables.end() && state->second.merge == Merge::sum && !state->second.finished;
  if (!partial_sums) loaded.rows.append_log(stored_log(name));
  loaded.saved = loaded.rows.log().size();
  for (const ReusedFile& reused : reused_) {
    if (!reused.tables.contains(name)) continue;
    loaded.rows.insert_log(reused.file->read(path_of_table(name)).value_or(Dataset{}).bytes);
  }
  edit([&] {
    if (loaded.rows.log().size() > loaded.saved) progress_.tables[name].merge = Merge::fill;
    entries_[name] = std::move(loaded);
  });
  return entries_.at(name).rows;
}

void StoredTables::discard(const std::string& name) {
  Entry dropped{.rows = {}, .superseded = true};
  edit([&] { std::swap(entries_[name], dropped); });
}

void StoredTables::retire() {
  edit([&] { retired_ = true; });
}

std::vector<ItemRange> StoredTables::begin(const Step& step) {
  const auto earlier = progress_.tables.find(step.table);
  if (earlier != progress_.tables.end() && earlier->second.done.size() > 0 && earlier->second.items != step.items) {
    throw Error(fmt::format(
        "the unfinished step {} had {} items and now has {}, so another build of lcse began it; resume with that "
        "build, or start a new results file",
        step.table, earlier->second.items, step.items));
  }
  const std::string partial_sums = step.merge == Merge::sum ? stored_log(step.table) : "";
  edit([&] {
    TableState& state = progress_.tables[step.table];
    state.merge = step.merge;
    if (step.merge != Merge::fill) state.items = step.items;
    keys_.reset();
    if (step.merge == Merge::collect && !step.distinct) {
      keys_.emplace().merge(entries_.at(step.table).rows.log(),
                            [](Table& keys, Table::Row row) { keys.insert(row.key); });
    }
    if (step.merge == Merge::sum) sums_.emplace().restore(partial_sums);
    progress_.position = {step.table, step.stage, step.order, state.done.size(), step.items};
  });
  return progress_.tables.at(step.table).done.missing(step.items);
}

/// Those whose keys the step has not had yet.
std::string StoredTables::new_rows(std::string_view log) {
  std::string fresh;
  keys_->merge(log, [&](Table& keys, Table::Row row) {
    if (keys.insert(row.key)) Table::append_row(fresh, row);
  });
  return fresh;
}

double StoredTables::merge(ItemRange task, std::string_view log) {
  std::unique_lock in_queue(queue_);
  const std::shared_lock merging(merging_);
  in_queue.unlock();
  std::string fresh;
  try {
    if (sums_) sums_->add(log);
    if (keys_) fresh = new_rows(log);
  } catch (...) {
    broken_ = true;
    throw;
  }
  const double start = thread_seconds();
  edit([&] {
    const std::string& name = progress_.position.table;
    if (!sums_) entries_.at(name).rows.append_log(keys_ ? fresh : log);
    TableState& state = progress_.tables.at(name);
    if (state.merge != Merge::fill) state.done.add(task);
    progress_.position.done += task.size();
    count_time();
  });
  return thread_seconds() - start;
}

void StoredTables::finish() {
  edit([&] {
    const std::string& name = progress_.position.table;
    Entry& entry = entries_.at(name);
    if (sums_) sums_->write_totals(entry.rows);
    if (sums_) entry.superseded = true;
    std::size_t memory = sums_ ? sums_->memory() : 0;
    for (const auto& held : entries_) memory += held.second.rows.memory();
    if (keys_) {
      for (const Table& keys : *keys_) memory += keys.memory();
    }
    peak_memory_ = std::max(peak_memory_, memory);
    sums_.reset();
    keys_.reset();
    TableState& state = progress_.tables.at(name);
    state.finished = state.merge != Merge::fill;
    state.done = {};
    count_time();
  });
}

void StoredTables::count_time() {
  progress_.timings.add(progress_.position.order, progress_.position.stage, uncounted_.seconds());
  uncounted_.restart();
}

std::optional<Change> StoredTables::Entry::take_change() {
  const std::string_view tail = rows.log().substr(std::exchange(saved, rows.log().size()));
  if (tail.empty() && !superseded) return std::nullopt;
  Change::Kind kind = Change::Kind::append;
  if (std::exchange(superseded, false)) kind = tail.empty() ? Change::Kind::remove : Change::Kind::put;
  return Change{kind, Dataset::of_bytes(std::string(tail))};
}

Changes StoredTables::take_changes() {
  const std::lock_guard in_queue(queue_);
  const std::lock_guard alone(merging_);
  const std::lock_guard guard(mutex_);
  Changes changes;
  if (broken_.exchange(true)) return changes;
  for (auto held = entries_.begin(); held != entries_.end(); held = retired_ ? entries_.erase(held) : std::next(held)) {
    if (std::optional<Change> change = held->second.take_change())
      changes[path_of_table(held->first)] = std::move(*change);
  }
  if (std::string addends = sums_ ? sums_->take_unsaved() : ""; !addends.empty()) {
    changes[path_of_table(progress_.position.table)] = {Change::Kind::append, Dataset::of_bytes(std::move(addends))};
  }
  put_all(changes, encode_progress(progress_));
  broken_ = false;
  return changes;
}

bool StoredTables::has_much_unsaved() const {
  const std::lock_guard guard(mutex_);
  std::size_t all = 0;
  std::size_t saved = 0;
  for (const auto& [name, entry] : entries_) {
    all += entry.rows.log().size();
    saved += entry.saved;
  }
  return all - saved > std::max(much_unsaved, all / most_unsaved_share);
}

Position StoredTables::position() const {
  const std::lock_guard guard(mutex_);
  return progress_.position;
}

Timings StoredTables::timings() const {
  const std::lock_guard guard(mutex_);
  return progress_.timings;
}

}  // namespace lcse
