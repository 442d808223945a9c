// The vertices and edges of ALPS's UNITCELL and GRAPH elements. Vertex n becomes site "n", and edge type t coupling Jt.
#pragma once

#include <string>
#include <vector>

#include "formats/lattice/alps_parameters.hpp"
#include "formats/lattice/source.hpp"
#include "model/geometry.hpp"

namespace lcse {

/// Edges of different types may still join the same two sites.
struct UnitCell {
  LoadedLattice loaded;
  std::vector<Cell> homes;  ///< for each bond, the cell that lists it, counted from its first site
};

UnitCell read_unit_cell(const Setting& unit_cell, const std::vector<Point>& vectors, AlpsParameters& parameters);

LoadedLattice read_finite_graph(const Setting& graph, AlpsParameters& parameters);

/// The attribute or child of an XML element, which must have it.
const Setting& part_of(const Setting& element, const std::string& name);

}  // namespace lcse
