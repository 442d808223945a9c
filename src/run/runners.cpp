#include "run/runners.hpp"

namespace lcse {
namespace {

/// The rows of so few items are not worth waking the threads for.
constexpr std::size_t few_items = 100;

}  // namespace

void RankRunner::run(const Step& step) {
  if (step.merge == Merge::fill ? step.items == 0 : finished(step.table)) return;
  take_part(step);
  if (step.merge != Merge::fill) names_.finished.insert(step.table);
  // A table that is filled is there to be searched, and the first search may well come from one thread between steps.
  if (const Table& rows = table(step.table); step.merge == Merge::fill && step.items > few_items) {
    scheduler_.on_all_threads([&] { rows.build_index(); });
  }
}

void RankRunner::discard(const std::string& name) {
  names_.stored.erase(name);
  numbers_.erase(name);
  drop(name);
}

SharedPlace RankRunner::place_of(const std::string& name) {
  const auto [entry, is_new] = numbers_.try_emplace(name, next_number_);
  if (is_new) ++next_number_;
  return memory_ != nullptr ? memory_->place(entry->second) : SharedPlace{};
}

const Table& LeadingRunner::table(const std::string& name) {
  const Table& rows = tables_.table(name, place_of(name));
  if (takes_stored_rows(name)) scheduler_.world().share(rows.log());
  return rows;
}

const Table& FollowingRunner::table(const std::string& name) {
  Table& rows = tables_.try_emplace(name, place_of(name)).first->second;
  if (takes_stored_rows(name)) receive_rows(rows, scheduler_.world().receive());
  return rows;
}

void LeadingRunner::take_part(const Step& step) {
  const Table& rows = table(step.table);
  const std::size_t shared = rows.log().size();
  scheduler_.lead(step, tables_.begin(step),
                  [&](ItemRange task, std::string_view log) { return tables_.merge(task, log); });
  tables_.finish();
  if (step.items > 0) scheduler_.world().share(rows.log().substr(shared));
}

void FollowingRunner::take_part(const Step& step) {
  table(step.table);
  if (step.items > 0) receive_rows(tables_.at(step.table), scheduler_.follow(step));
}

void FollowingRunner::receive_rows(Table& rows, const Message& announcement) {
  rows.extend_log(announcement.shared_size(), [&](char* end) { scheduler_.world().take_shared(announcement, end); });
}

}  // namespace lcse
