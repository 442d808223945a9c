// How far a run has got: the group /progress of a results file.
#pragma once

#include <array>

#include "parallel/ranges.hpp"
#include "store/dataset.hpp"
#include "support/step.hpp"

namespace lcse {

inline constexpr std::array<const char*, 4> stage_names{"graphs", "weights", "reduce", "embed"};

inline const char* name_of(Stage stage) { return stage_names.at(static_cast<std::size_t>(stage)); }

/// The state of one table. `fill` tables need none but their kind.
struct TableState {
  Merge merge = Merge::collect;
  bool finished = false;
  std::uint64_t items = 0;
  RangeSet done;  ///< while the step is unfinished
};

/// The step that was last worked on.
struct Position {
  std::string table;
  Stage stage = Stage::graphs;
  int order = 0;
  std::uint64_t done = 0;
  std::uint64_t items = 0;

  /// Rounded down, so that 100 means finished.
  [[nodiscard]] int percent() const { return items == 0 ? 100 : static_cast<int>(100 * done / items); }
  /// "35 % of the lattice sums"
  [[nodiscard]] std::string in_words() const;
};

/// Wall time in seconds over all runs, by order and stage.
class Timings {
 public:
  Timings() = default;
  explicit Timings(std::vector<std::vector<double>> rows) : rows_(std::move(rows)) {}

  void add(int order, Stage stage, double seconds);
  [[nodiscard]] double of(int order, Stage stage) const;
  [[nodiscard]] double of_order(int order) const;
  [[nodiscard]] double of_stage(Stage stage) const;
  [[nodiscard]] const std::vector<std::vector<double>>& rows() const { return rows_; }

 private:
  std::vector<std::vector<double>> rows_;
};

struct Progress {
  std::map<std::string, TableState> tables;
  Position position;
  Timings timings;
};

Datasets encode_progress(const Progress& progress);
/// No datasets mean no progress.
Progress decode_progress(const Datasets& datasets);

/// The path of a table's rows. Its slashes become colons, since one name may begin another.
std::string path_of_table(std::string name);

}  // namespace lcse
