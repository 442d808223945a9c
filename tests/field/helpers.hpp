// What the tests of the series in a field share.
#pragma once

#include <string>

#include "core/memory_runner.hpp"
#include "lattice/files.hpp"
#include "reference.hpp"

namespace lcse::test {

inline Results in_field(const Model& model, int order) { return expand_in_memory(model, {.field = order}); }
inline Results in_field(const std::string& job, int order) { return in_field(model_from(job), order); }
inline Series field_of(const Results& results) { return results.field.value_or(Series{}); }

}  // namespace lcse::test
