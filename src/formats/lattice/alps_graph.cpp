#include "formats/lattice/alps_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "formats/lattice/bond_list.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

constexpr int highest_type = 1000000;

int type_of(const Setting& element) {
  const Setting* type = element.find("type");
  return type != nullptr ? type->integer(0, highest_type) : 0;
}

Strength strength_of(const Setting& edge) { return {fmt::format("J{}", type_of(edge))}; }

/// The coordinates of each vertex, empty where there are none. `implied` vertices exist even if not declared.
std::vector<Point> read_vertices(const Setting& graph, int implied, AlpsParameters& parameters,
                                 std::vector<std::string>& notes) {
  const Setting* count = graph.find("vertices");
  std::vector<Point> points(count != nullptr ? count->integer(1, limits::sites) : implied);
  std::set<int> ids;
  std::set<int> types;
  int id = 0;
  for (const Setting* vertex : graph.all("VERTEX")) {
    vertex->allow_keys({"id", "type", "COORDINATE"});
    const int most = count != nullptr ? static_cast<int>(points.size()) : limits::sites;
    id = vertex->find("id") != nullptr ? vertex->find("id")->integer(1, most) : id + 1;
    if (id > most)
      vertex->fail(fmt::format("this vertex is past the limit of {}; check the number of 'vertices'", most));
    if (!ids.insert(id).second) vertex->fail(fmt::format("vertex {} is given twice; keep one", id));
    points.resize(std::max<std::size_t>(points.size(), id));
    if (const Setting* coordinate = vertex->find("COORDINATE")) points[id - 1] = parameters.numbers(*coordinate);
    types.insert(type_of(*vertex));
  }
  if (points.empty()) graph.fail(fmt::format("this {} has no vertices; add a VERTEX", graph.key));
  if (ids.size() < points.size()) types.insert(0);
  if (types.size() > 1) notes.emplace_back("The vertices have several types; all get the same spin.");
  return points;
}

/// Adds `sign` times the offset of an edge's end to `cell`, and gives its site.
int read_end(const Setting& end, int sign, const Lattice& lattice, Cell& cell) {
  end.allow_keys({"vertex", "offset"});
  if (const Setting* offset = end.find("offset")) {
    std::istringstream words(offset->scalar);
    Setting word = Setting{Setting::Kind::scalar, offset->key, "", {}, offset->file, offset->line};
    std::size_t count = 0;
    for (; count <= cell.size() && words >> word.scalar; ++count) {
      if (count < cell.size()) cell[count] += sign * word.integer(-limits::cell_offset / 2, limits::cell_offset / 2);
    }
    if (count != cell.size() && count != 0) {
      offset->fail(fmt::format("the offset {} does not have the lattice's dimension; give {} whole numbers",
                               in_quotes(offset->scalar), cell.size()));
    }
  }
  if (lattice.sites.size() == 1 && end.find("vertex") == nullptr) return 0;
  return part_of(end, "vertex").integer(1, static_cast<int>(lattice.sites.size())) - 1;
}

void add_site(Lattice& lattice, const Point& position) {
  lattice.sites.push_back({std::to_string(lattice.sites.size() + 1), position});
}

}  // namespace

const Setting& part_of(const Setting& element, const std::string& name) {
  const std::vector<const Setting*> parts = element.all(name);
  if (parts.empty()) element.fail(fmt::format("this {} has no {}; add it", element.key, name));
  if (parts.size() > 1) parts[1]->fail(fmt::format("this {} has a second {}; keep one", element.key, name));
  return *parts.front();
}

UnitCell read_unit_cell(const Setting& unit_cell, const std::vector<Point>& vectors, AlpsParameters& parameters) {
  unit_cell.allow_keys({"name", "dimension", "vertices", "edges", "VERTEX", "EDGE"});
  LoadedLattice loaded;
  Lattice& lattice = loaded.lattice;
  lattice.vectors = vectors;
  if (const Setting* dimension = unit_cell.find("dimension");
      dimension != nullptr && dimension->integer(0, limits::dimension) != lattice.dimension()) {
    dimension->fail(fmt::format("this UNITCELL has dimension {} but the LATTICE has {}; choose two that match",
                                dimension->text(), lattice.dimension()));
  }
  const std::size_t components = vectors.empty() ? 1 : vectors.front().size();
  const Frame frame(vectors, static_cast<int>(components));
  for (Point& point : read_vertices(unit_cell, 0, parameters, loaded.notes)) {
    while (point.size() > components && point.back() == 0) point.pop_back();
    if (!point.empty() && point.size() != vectors.size() && point.size() != components) {
      unit_cell.fail(fmt::format("the COORDINATE of vertex {} does not have the lattice's dimension; give {} numbers",
                                 lattice.sites.size() + 1, vectors.size()));
    }
    add_site(lattice, frame.cartesian(point));
  }
  BondList bonds(lattice, BondList::Parallel::allowed);
  std::vector<Cell> homes;
  for (const Setting* edge : unit_cell.all("EDGE")) {
    edge->allow_keys({"id", "type", "SOURCE", "TARGET"});
    Cell cell(vectors.size(), 0);
    const int from = read_end(part_of(*edge, "SOURCE"), -1, lattice, cell);
    homes.push_back(cell);
    const int to = read_end(part_of(*edge, "TARGET"), 1, lattice, cell);
    bonds.add(from, to, cell, strength_of(*edge), *edge);
  }
  bonds.finish();
  return {std::move(loaded), std::move(homes)};
}

LoadedLattice read_finite_graph(const Setting& graph, AlpsParameters& parameters) {
  graph.allow_keys({"name", "dimension", "vertices", "edges", "vt_name", "vt_skip", "VERTEX", "EDGE"});
  const auto end = [](const Setting* edge, const char* name, int most) {
    return part_of(*edge, name).integer(1, most);
  };
  int highest = 0;
  for (const Setting* edge : graph.all("EDGE")) {
    edge->allow_keys({"id", "type", "source", "target", "vector"});
    highest = std::max({highest, end(edge, "source", limits::sites), end(edge, "target", limits::sites)});
  }
  LoadedLattice loaded;
  const std::vector<Point> points = read_vertices(graph, highest, parameters, loaded.notes);
  const bool placed = std::all_of(points.begin(), points.end(), [&](const Point& point) {
    return !point.empty() && point.size() == points.front().size() && point.size() <= limits::dimension;
  });
  if (!placed)
    loaded.notes.emplace_back(
        "Not every vertex has coordinates, so all are put at the origin; only S(k) depends on that.");
  for (const Point& point : points) add_site(loaded.lattice, placed ? point : Point{0});
  BondList bonds(loaded.lattice, BondList::Parallel::allowed);
  const int count = static_cast<int>(points.size());
  for (const Setting* edge : graph.all("EDGE")) {
    bonds.add(end(edge, "source", count) - 1, end(edge, "target", count) - 1, {}, strength_of(*edge), *edge);
  }
  bonds.finish();
  return loaded;
}

}  // namespace lcse
