// The running totals of a `sum` step.
#pragma once

#include <deque>

#include "algebra/integer.hpp"
#include "support/table.hpp"

namespace lcse {

/// Each total is kept in two parts, so that a checkpoint needs only what has been added since the last one.
class Sums {
 public:
  /// Adds the values in a log, whose keys may repeat.
  void add(std::string_view log) { add_to(&Total::unsaved, log); }
  /// The same for a log that came from a checkpoint.
  void restore(std::string_view log) { add_to(&Total::saved, log); }

  /// A log of what was added since the last call.
  std::string take_unsaved();
  void write_totals(Table& table) const;
  [[nodiscard]] std::size_t memory() const { return keys_.memory() + totals_.size() * sizeof(Total); }

 private:
  struct Total {
    Integer saved;
    Integer unsaved;
  };

  void add_to(Integer Total::*part, std::string_view log);

  Table keys_;  // each with its row number as the value
  std::deque<Total> totals_;
  std::size_t saved_keys_ = 0;
};

}  // namespace lcse
