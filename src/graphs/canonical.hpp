// Canonical form: isomorphic multigraphs, with their marks, and only they, get equal keys.
#pragma once

#include "graphs/multigraph.hpp"

namespace lcse {

struct Canonical {
  GraphKey key;
  PerVertex<std::uint8_t> label;  ///< what each vertex is called in the key
};

/// For a graph whose edges all have a multiplicity of at least 1. Stored tables depend on the keys that this gives.
Canonical canonical(const Multigraph& graph);

/// The same where marks are of several kinds, each below 32, which an isomorphism must keep as well.
Canonical canonical(const Multigraph& graph, const PerVertex<std::uint8_t>& mark_kinds);

}  // namespace lcse
