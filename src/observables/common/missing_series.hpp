// The series that a question needs. Whoever catches a MissingSeries knows how a user asks for one.
#pragma once

#include <string_view>

#include "model/results.hpp"
#include "support/error.hpp"

namespace lcse {

/// The model can have the series, but the results lack it or its order is too low.
class MissingSeries : public InputError {
 public:
  MissingSeries(const std::string& message, std::string_view series_name, int lowest_order)
      : InputError(message), name(series_name), order(lowest_order) {}

  std::string_view name;  ///< that of a SeriesKind
  int order;
};

/// Throws MissingSeries, or InputError if the model cannot have the series.
const Series& required_series(const Results& results, std::string_view name, int lowest_order);

}  // namespace lcse
