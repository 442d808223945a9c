// Finished series in forms that other programs read. Each states the convention; docs/exports.md describes them.
#pragma once

#include <ostream>

#include "model/results.hpp"

namespace lcse {

void export_mathematica(const Results& results, std::ostream& out);
void export_csv(const Results& results, std::ostream& out);
void export_json(const Results& results, std::ostream& out);
void export_python(const Results& results, std::ostream& out);

}  // namespace lcse
