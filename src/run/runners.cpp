#include "run/runners.hpp"

namespace lcse {
namespace {

bool has_work(const Step& step, const Inventory& inventory) {
  return step.merge == Merge::fill ? step.items > 0 : !inventory.finished.contains(step.table);
}

}  // namespace

const Table& LeadingRunner::table(const std::string& name) {
  const Table& rows = ledger_.table(name);
  if (inventory_.stored.erase(name) > 0) scheduler_.world().share(rows.log());
  return rows;
}

const Table& FollowingRunner::table(const std::string& name) {
  Table& rows = tables_[name];
  World& world = scheduler_.world();
  if (inventory_.stored.erase(name) > 0) insert_whole_log(rows, world.take_shared(world.receive()));
  return rows;
}

void LeadingRunner::run(const Step& step) {
  if (!has_work(step, inventory_)) return;
  const Table& rows = table(step.table);
  const std::size_t shared = rows.log().size();
  scheduler_.lead(step, ledger_.begin(step), [&](ItemRange task, std::string_view log) { ledger_.merge(task, log); });
  ledger_.finish();
  if (step.items > 0) scheduler_.world().share(rows.log().substr(shared));
  if (step.merge != Merge::fill) inventory_.finished.insert(step.table);
}

void FollowingRunner::run(const Step& step) {
  if (!has_work(step, inventory_)) return;
  table(step.table);
  if (step.items > 0) insert_whole_log(tables_[step.table], scheduler_.follow(step));
  if (step.merge != Merge::fill) inventory_.finished.insert(step.table);
}

void LeadingRunner::discard(const std::string& name) {
  inventory_.stored.erase(name);
  ledger_.discard(name);
}

void FollowingRunner::discard(const std::string& name) {
  inventory_.stored.erase(name);
  tables_.erase(name);
}

}  // namespace lcse
