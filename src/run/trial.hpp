// A job's low orders, run in memory to measure how its cost grows.
#pragma once

#include "parallel/resources.hpp"
#include "run/launch.hpp"
#include "run/runners.hpp"

namespace lcse {

/// The value at `order` of a cost that grows about geometrically, from `costs` at orders 0, 1, 2, ...
/// The growth itself rises by `acceleration` with each order, and its ups and downs repeat after `period` orders.
double extrapolate(std::vector<double> costs, int order, double acceleration, int period = 2);

/// Works up to the job one order at a time. Its series keep their distance, so each trial is the job in small.
class Trial : private Runner {
 public:
  /// It gives up at whichever limit comes first.
  struct Budget {
    double seconds = 0;
    double core_seconds = unlimited;
  };
  Trial(const Job& job, int threads, Budget budget, const Expander& expansion);

  /// Adds an order, and says whether it has. It has not if the job is finished or the time is up.
  bool advance();
  /// The highest order of the last trial.
  [[nodiscard]] int order() const { return static_cast<int>(table_bytes_.size()) - 1; }
  [[nodiscard]] int orders_left() const { return top_order_ - order(); }

  /// The most that the tables have held so far.
  [[nodiscard]] double table_bytes() const { return table_bytes_.back(); }
  /// The peak memory of a process that runs the whole job, and is one of `sharers` with one copy of the tables.
  [[nodiscard]] double final_bytes(int sharers) const;
  /// Of the whole job on one core.
  [[nodiscard]] double final_seconds(Stage stage) const;

 private:
  const Table& table(const std::string& name) override { return runner_.table(name); }
  bool finished(const std::string& name) override { return runner_.finished(name); }
  void run(const Step& step) override;
  void discard(const std::string& name) override { runner_.discard(name); }
  void count_time(Stage stage);

  const Job& job_;
  const Expander& expansion_;
  int top_order_;
  int period_;
  int threads_;
  double memory_at_start_ = peak_memory();
  double working_bytes_ = 0;  // what the process had gained by the end of the last trial
  World alone_;
  StopRequest stop_;
  Scheduler scheduler_;
  StoredTables tables_;
  LeadingRunner runner_;
  std::vector<double> table_bytes_{0};
  Timings core_seconds_;
  double counted_ = 0;
  Ticker watch_;
};

}  // namespace lcse
