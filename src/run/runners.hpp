// The Runner of rank 0, and that of the other ranks. Each call to one is matched by the same call to the other.
#pragma once

#include "parallel/node_memory.hpp"
#include "parallel/scheduler.hpp"
#include "run/stored_tables.hpp"

namespace lcse {

/// What every rank knows of the tables, so that they agree without asking on when a message is due.
struct TableNames {
  std::set<std::string> stored;  ///< tables from files that rank 0 has not shared yet
  std::set<std::string> finished;
};

/// What all ranks do alike.
class RankRunner : public Runner {
 public:
  /// Without `memory` the tables are private.
  RankRunner(Scheduler& scheduler, TableNames names, const NodeMemory* memory)
      : scheduler_(scheduler), names_(std::move(names)), memory_(memory) {}

  [[nodiscard]] const TableNames& names() const { return names_; }

  bool finished(const std::string& name) final { return names_.finished.contains(name); }
  void run(const Step& step) final;
  void discard(const std::string& name) final;

 protected:
  virtual void take_part(const Step& step) = 0;
  virtual void drop(const std::string& name) = 0;

  /// Tables are numbered as they are first asked for, which is in the same sequence on all ranks.
  SharedPlace place_of(const std::string& name);
  /// Whether rank 0 has rows from a file to send. That is so once at most.
  bool takes_stored_rows(const std::string& name) { return names_.stored.erase(name) > 0; }

  Scheduler& scheduler_;

 private:
  TableNames names_;
  const NodeMemory* memory_;
  std::map<std::string, std::uint64_t> numbers_;
  std::uint64_t next_number_ = 0;
};

class LeadingRunner : public RankRunner {
 public:
  LeadingRunner(Scheduler& scheduler, StoredTables& tables, const NodeMemory* memory = nullptr)
      : RankRunner(scheduler, {tables.stored_tables(), tables.finished_tables()}, memory), tables_(tables) {}

  const Table& table(const std::string& name) override;

 private:
  void take_part(const Step& step) override;
  void drop(const std::string& name) override { tables_.discard(name); }

  StoredTables& tables_;
};

class FollowingRunner : public RankRunner {
 public:
  using RankRunner::RankRunner;

  const Table& table(const std::string& name) override;

 private:
  void take_part(const Step& step) override;
  void drop(const std::string& name) override { tables_.erase(name); }
  void receive_rows(Table& rows, const Message& announcement);

  std::map<std::string, Table> tables_;
};

}  // namespace lcse
