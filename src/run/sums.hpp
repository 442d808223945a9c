// The running totals of a `sum` step.
#pragma once

#include <vector>

#include "algebra/integer.hpp"
#include "run/shards.hpp"

namespace lcse {

/// Each total is kept in two parts, so that a checkpoint needs only what has been added since the last one.
class Sums {
 public:
  /// Adds the values in a log, whose keys may repeat. Many threads may do so at once.
  void add(std::string_view log) { add_to(&Total::unsaved, log); }
  /// The same for a log that came from a checkpoint.
  void restore(std::string_view log) { add_to(&Total::saved, log); }

  /// A log of what was added since the last call.
  std::string take_unsaved();
  void write_totals(Table& table);
  [[nodiscard]] std::size_t memory();

 private:
  struct Total {
    Integer saved;
    Integer unsaved;
  };
  struct Shard {
    Table keys;  // each with its row number as the value
    std::vector<Total> totals;
    std::size_t saved_keys = 0;
  };

  void add_to(Integer Total::*part, std::string_view log);

  Shards<Shard> shards_;
};

}  // namespace lcse
