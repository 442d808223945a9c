#include "run/progress.hpp"

#include <numeric>

namespace lcse {

std::string Position::in_words() const {
  // A step goes by its stage, unless one of these is in the name of its table.
  constexpr std::array by_stage{"the list of graphs", "the graph weights", "the subtractions", "the lattice sums"};
  constexpr std::array by_name{std::pair{"_skeletons/", "the choice of graphs"},
                               std::pair{"weights/traced/", "the cluster traces"},
                               std::pair{"weights/site_clusters/", "the cluster traces"},
                               std::pair{"embed/susceptibility/", "the series inversion"},
                               std::pair{"embed/mean_spin/", "the series inversion"},
                               std::pair{"embed/correlators/", "the series inversion"}};
  const char* work = by_stage.at(static_cast<std::size_t>(stage));
  for (const auto& [part, words] : by_name) {
    if (table.find(part) != std::string::npos) work = words;
  }
  return std::to_string(percent()) + " % of " + work;
}

void Timings::add(int order, Stage stage, double seconds) {
  rows_.resize(std::max<std::size_t>(rows_.size(), order + 1), std::vector<double>(stage_names.size()));
  rows_[order].at(static_cast<std::size_t>(stage)) += seconds;
}

double Timings::of(int order, Stage stage) const {
  return of_order(order) > 0 ? rows_[order].at(static_cast<std::size_t>(stage)) : 0;
}

double Timings::of_order(int order) const {
  if (order < 0 || static_cast<std::size_t>(order) >= rows_.size()) return 0;
  return std::reduce(rows_[order].begin(), rows_[order].end());
}

double Timings::of_stage(Stage stage) const {
  double seconds = 0;
  for (const std::vector<double>& row : rows_) seconds += row.at(static_cast<std::size_t>(stage));
  return seconds;
}

Datasets encode_progress(const Progress& progress) {
  std::vector<std::string> names;
  std::vector<std::vector<std::uint64_t>> states;
  std::vector<std::vector<std::uint64_t>> done;
  for (const auto& [name, state] : progress.tables) {
    for (const ItemRange& range : state.done.ranges()) done.push_back({names.size(), range.begin, range.end});
    names.push_back(name);
    states.push_back({static_cast<std::uint64_t>(state.merge), state.finished ? 1U : 0U, state.items});
  }
  const Position& at = progress.position;
  const std::vector<std::uint64_t> position{static_cast<std::uint64_t>(at.stage), static_cast<std::uint64_t>(at.order),
                                            at.done, at.items};
  return {{"progress/table", Dataset::of_texts(names)},
          {"progress/state", Dataset::of_rows(states, 3)},
          {"progress/done", Dataset::of_rows(done, 3)},
          {"progress/last_table", Dataset::of_text(at.table)},
          {"progress/last_step", Dataset::of_numbers(position)},
          {"progress/seconds", Dataset::of_rows(progress.timings.rows(), stage_names.size())}};
}

Progress decode_progress(const Datasets& datasets) {
  Progress progress;
  if (datasets.empty()) return progress;
  const std::vector<std::string> names = datasets.at("progress/table").texts();
  const auto states = datasets.at("progress/state").rows<std::uint64_t>();
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::vector<std::uint64_t>& state = states.at(i);
    progress.tables[names[i]] = {static_cast<Merge>(state.at(0)), state.at(1) != 0, state.at(2), {}};
  }
  for (const std::vector<std::uint64_t>& range : datasets.at("progress/done").rows<std::uint64_t>()) {
    progress.tables.at(names.at(range.at(0))).done.add({range.at(1), range.at(2)});
  }
  const auto step = datasets.at("progress/last_step").numbers<std::uint64_t>();
  progress.position = {datasets.at("progress/last_table").text(), static_cast<Stage>(step.at(0)),
                       static_cast<int>(step.at(1)), step.at(2), step.at(3)};
  progress.timings = Timings(datasets.at("progress/seconds").rows<double>());
  return progress;
}

std::string path_of_table(std::string name) {
  std::replace(name.begin(), name.end(), '/', ':');
  return std::string(tables_group) + name;
}

}  // namespace lcse
