// An evaluation as a table to read, and as CSV.
#pragma once

#include <string>

#include "evaluation/evaluation.hpp"

namespace lcse {

std::string evaluation_text(const Evaluation& evaluation);
/// The text without its table, for values that are drawn.
std::string evaluation_summary(const Evaluation& evaluation);

/// What the values assume, and the numbers that come with them, in lines. A CSV table has no place for these.
std::string evaluation_notes(const Evaluation& evaluation);
std::string evaluation_csv(const Evaluation& evaluation);

/// The units of the values.
std::string units_of(const Evaluation& evaluation);
/// "powder" or "(0, 0, 1)"; "" where the direction of the field cannot matter.
std::string direction_of(const Evaluation& evaluation);

/// How many points lie where the series is not trusted; "" if none does.
std::string trust_warning(const Evaluation& evaluation);

}  // namespace lcse
