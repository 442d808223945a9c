#include "observables/common/missing_series.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/availability.hpp"

namespace lcse {

const Series& required_series(const Results& results, std::string_view name, int lowest_order) {
  const SeriesKind& kind = *std::ranges::find(series_kinds, name, &SeriesKind::name);
  const std::optional<Series>& series = results.*kind.series;
  if (kind.series == &Results::clusters) lowest_order = 1;  // one site may be the whole lattice
  if (series && series->order >= lowest_order) return *series;
  Orders wanted;
  wanted.*kind.order = lowest_order;
  if (const std::string reason = why_unavailable(results.model, wanted); !reason.empty()) {
    throw InputError(fmt::format("this needs a series that the model cannot have: {}", reason));
  }
  throw MissingSeries(series ? fmt::format("this needs the {} series to order {} or more, and has it only to order {}",
                                           name, lowest_order, series->order)
                             : fmt::format("the results hold no {}{}", name, name == "clusters" ? "" : " series"),
                      kind.name, lowest_order);
}

}  // namespace lcse
