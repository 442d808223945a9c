// Invariants are checked in every build: a series that is wrong without a word is worse than none.
#pragma once

#include <string>

#include "support/error.hpp"

namespace lcse {

[[noreturn, gnu::cold, gnu::noinline]] inline void report_broken(const char* invariant) {
  throw Error(std::string("internal error: it does not hold that ") + invariant);
}

/// ensure(graph.order() > 0, "a graph has an edge")
inline void ensure(bool holds, const char* invariant) {
  if (!holds) report_broken(invariant);
}

}  // namespace lcse
