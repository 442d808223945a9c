#include "run/ledger.hpp"

#include <fmt/core.h>

#include "support/error.hpp"

namespace lcse {

void insert_whole_log(Table& table, std::string_view log) {
  std::size_t rows = table.size();
  for (std::string_view rest = log; !rest.empty(); ++rows) Table::take_row(rest);
  table.reserve(rows, table.log().size() + log.size());
  table.insert_log(log);
}

Ledger::Ledger(const ResultsWriter* file) : file_(file) {
  if (file != nullptr && file->snapshot() != nullptr)
    progress_ = file->snapshot()->decode("progress/", decode_progress);
}

void Ledger::borrow_from(const std::filesystem::path& path) {
  Lender lender{std::make_unique<Snapshot>(path), {}};
  for (const auto& [name, state] : lender.file->decode("progress/", decode_progress).tables) {
    if (state.merge == Merge::fill) lender.tables.insert(name);
  }
  lenders_.push_back(std::move(lender));
}

std::set<std::string> Ledger::stored_tables() const {
  std::set<std::string> names;
  for (const auto& [name, state] : progress_.tables) names.insert(name);
  for (const Lender& lender : lenders_) names.insert(lender.tables.begin(), lender.tables.end());
  return names;
}

std::set<std::string> Ledger::finished_tables() const {
  std::set<std::string> names;
  for (const auto& [name, state] : progress_.tables) {
    if (state.finished) names.insert(name);
  }
  return names;
}

/// An edit that throws half way, as when memory runs out, must never reach the file.
template <class Edit>
void Ledger::edit(const Edit& change) {
  const std::lock_guard guard(mutex_);
  const bool consistent = std::exchange(consistent_, false);
  change();
  consistent_ = consistent;
}

std::string Ledger::stored_log(const std::string& name) const {
  if (file_ == nullptr || !progress_.tables.contains(name)) return "";
  return file_->read(path_of_table(name)).value_or(Dataset{}).bytes;
}

Ledger::Entry& Ledger::entry(const std::string& name) {
  if (const auto found = entries_.find(name); found != entries_.end()) return found->second;
  Entry loaded;
  const auto state = progress_.tables.find(name);
  const bool partial_sums =
      state != progress_.tables.end() && state->second.merge == Merge::sum && !state->second.finished;
  if (!partial_sums) insert_whole_log(loaded.rows, stored_log(name));
  loaded.saved = loaded.rows.log().size();
  for (const Lender& lender : lenders_) {
    if (!lender.tables.contains(name)) continue;
    insert_whole_log(loaded.rows, lender.file->read(path_of_table(name)).value_or(Dataset{}).bytes);
  }
  edit([&] {
    if (loaded.rows.log().size() > loaded.saved) progress_.tables[name].merge = Merge::fill;
    entries_[name] = std::move(loaded);
  });
  return entries_.at(name);
}

const Table& Ledger::table(const std::string& name) { return entry(name).rows; }

void Ledger::discard(const std::string& name) {
  Entry dropped{.rows = {}, .superseded = true};
  edit([&] { std::swap(entries_[name], dropped); });
}

void Ledger::retire() {
  edit([&] { retired_ = true; });
}

std::vector<ItemRange> Ledger::begin(const Step& step) {
  entry(step.table);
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
    if (step.merge == Merge::sum) sums_.emplace().restore(partial_sums);
    progress_.position = {step.table, step.stage, step.order, state.done.size(), step.items};
  });
  return progress_.tables.at(step.table).done.missing(step.items);
}

void Ledger::merge(ItemRange task, std::string_view log) {
  edit([&] {
    const std::string& name = progress_.position.table;
    sums_ ? sums_->add(log) : entries_.at(name).rows.insert_log(log);
    TableState& state = progress_.tables.at(name);
    if (state.merge != Merge::fill) state.done.add(task);
    progress_.position.done += task.size();
    count_time();
  });
}

void Ledger::finish() {
  edit([&] {
    const std::string& name = progress_.position.table;
    if (sums_) entries_.at(name) = {.rows = sums_->totals(), .superseded = true};
    std::size_t memory = sums_ ? sums_->memory() : 0;
    for (const auto& held : entries_) memory += held.second.rows.memory();
    peak_memory_ = std::max(peak_memory_, memory);
    sums_.reset();
    TableState& state = progress_.tables.at(name);
    state.finished = state.merge != Merge::fill;
    state.done = {};
    count_time();
  });
}

void Ledger::count_time() {
  progress_.timings.add(progress_.position.order, progress_.position.stage, uncounted_.seconds());
  uncounted_.restart();
}

std::optional<Change> Ledger::Entry::take_change() {
  const std::string_view tail = rows.log().substr(std::exchange(saved, rows.log().size()));
  if (tail.empty() && !superseded) return std::nullopt;
  Change::Kind kind = Change::Kind::append;
  if (std::exchange(superseded, false)) kind = tail.empty() ? Change::Kind::remove : Change::Kind::put;
  return Change{kind, Dataset::of_bytes(std::string(tail))};
}

Changes Ledger::take_changes() {
  const std::lock_guard guard(mutex_);
  Changes changes;
  if (!std::exchange(consistent_, false)) return changes;
  for (auto held = entries_.begin(); held != entries_.end(); held = retired_ ? entries_.erase(held) : std::next(held)) {
    if (std::optional<Change> change = held->second.take_change())
      changes[path_of_table(held->first)] = std::move(*change);
  }
  if (std::string addends = sums_ ? sums_->take_unsaved() : ""; !addends.empty()) {
    changes[path_of_table(progress_.position.table)] = {Change::Kind::append, Dataset::of_bytes(std::move(addends))};
  }
  put_all(changes, encode_progress(progress_));
  consistent_ = true;
  return changes;
}

Position Ledger::position() const {
  const std::lock_guard guard(mutex_);
  return progress_.position;
}

Timings Ledger::timings() const {
  const std::lock_guard guard(mutex_);
  return progress_.timings;
}

}  // namespace lcse
