// The Runner of rank 0, and that of the other ranks. Each call to one is matched by the same call to the other.
#pragma once

#include "parallel/scheduler.hpp"
#include "run/ledger.hpp"

namespace lcse {

/// What every rank knows of the tables, so that they agree without asking on when a message is due.
struct Inventory {
  std::set<std::string> stored;  ///< tables from files that rank 0 has not shared yet
  std::set<std::string> finished;
};

class LeadingRunner : public Runner {
 public:
  LeadingRunner(Scheduler& scheduler, Ledger& ledger)
      : scheduler_(scheduler), ledger_(ledger), inventory_{ledger.stored_tables(), ledger.finished_tables()} {}

  [[nodiscard]] const Inventory& inventory() const { return inventory_; }

  const Table& table(const std::string& name) override;
  bool finished(const std::string& name) override { return inventory_.finished.contains(name); }
  void run(const Step& step) override;
  void discard(const std::string& name) override;

 private:
  Scheduler& scheduler_;
  Ledger& ledger_;
  Inventory inventory_;
};

class FollowingRunner : public Runner {
 public:
  FollowingRunner(Scheduler& scheduler, Inventory inventory)
      : scheduler_(scheduler), inventory_(std::move(inventory)) {}

  const Table& table(const std::string& name) override;
  bool finished(const std::string& name) override { return inventory_.finished.contains(name); }
  void run(const Step& step) override;
  void discard(const std::string& name) override;

 private:
  Scheduler& scheduler_;
  Inventory inventory_;
  std::map<std::string, Table> tables_;
};

}  // namespace lcse
