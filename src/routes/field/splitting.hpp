// From spins to atoms, one vertex at a time: the partitions of free_spin.hpp, applied to the ends of lines.
//
// Three ends a, b, c may stay together on one atom. Or a and b do, and c is a single, in three ways; or all are
// singles. Singles are what a field adds to weights/vertex_splitting.hpp, where a block of one end has no trace.
#pragma once

#include "algebra/integer.hpp"
#include "routes/field/diagram.hpp"

namespace lcse::field {

/// The vertices with a spin.
VertexSet unsplit_vertices(const Diagram& diagram);

/// One result of splitting a vertex. Its blocks have become atoms, and a line with an end in a block of its own has
/// become a leg at its other end.
struct Splitting {
  const Diagram& diagram;  ///< perhaps not connected
  int blocks;              ///< of two ends or more
  int singles;
  const Integer& ways;  ///< the number of partitions that give it
};

/// Visits the splittings of a vertex that may have weight.
void for_each_splitting(const Diagram& diagram, int vertex, const std::function<void(const Splitting&)>& visit);

}  // namespace lcse::field
