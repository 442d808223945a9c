#include "formats/lattice/alps.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/trim.hpp>

#include "formats/lattice/alps_graph.hpp"
#include "formats/text/xml.hpp"
#include "model/extents.hpp"
#include "model/terms.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

/// ALPS reads vertices=" 32 " as 32.
void trim_attributes(Setting& element) {
  if (element.is_scalar()) boost::trim(element.scalar);
  for (Setting& child : element.children) trim_attributes(child);
}

class Library {
 public:
  Library(const std::string& text, const std::string& source) : document_(parse_xml(text, source)) {
    trim_attributes(document_);
  }

  [[nodiscard]] std::vector<const Setting*> elements(const std::string& kind) const {
    const Setting* root = document_.find("LATTICES");
    return (root != nullptr ? *root : document_).all(kind);
  }

  [[nodiscard]] static std::string name_of(const Setting& element) {
    const Setting* name = element.find("name");
    return name != nullptr ? name->scalar : "";
  }

  [[nodiscard]] std::vector<std::string> names(std::initializer_list<const char*> kinds) const {
    std::vector<std::string> names;
    for (const char* kind : kinds) {
      for (const Setting* element : elements(kind)) names.push_back(name_of(*element));
    }
    return names;
  }

  [[nodiscard]] const Setting* find(const std::string& kind, const std::string& name) const {
    const Setting* found = nullptr;
    for (const Setting* element : elements(kind)) {
      if (name_of(*element) != name) continue;
      if (found != nullptr) {
        element->fail(
            fmt::format("the {} {} is defined twice, first on line {}; keep one", kind, in_quotes(name), found->line));
      }
      found = element;
    }
    return found;
  }

  [[nodiscard]] const Setting& named(const char* kind, const Setting& name) const {
    const Setting* found = find(kind, name.text());
    if (found == nullptr) {
      name.fail(fmt::format("{} has no {} {}; {}", *document_.file, kind, in_quotes(name.text()),
                            suggestion(name.text(), names({kind}))));
    }
    return *found;
  }

  /// The child of that kind, or the element that its `ref` names.
  [[nodiscard]] const Setting& child(const Setting& parent, const char* kind) const {
    const Setting& element = part_of(parent, kind);
    const Setting* ref = element.find("ref");
    if (ref == nullptr) return element;
    element.allow_keys({"ref", "name", "dimension"});
    return named(kind, *ref);
  }

 private:
  Setting document_;
};

std::vector<Point> read_basis(const Setting& lattice, AlpsParameters& parameters) {
  lattice.allow_keys({"name", "dimension", "PARAMETER", "BASIS", "RECIPROCALBASIS"});
  std::vector<Point> vectors;
  if (lattice.find("BASIS") == nullptr) {
    const int dimension = part_of(lattice, "dimension").integer(0, limits::dimension);
    for (int i = 0; i < dimension; ++i) vectors.emplace_back(dimension, 0.0)[i] = 1;
    return vectors;
  }
  const Setting& basis = part_of(lattice, "BASIS");
  basis.allow_keys({"VECTOR"});
  for (const Setting& element : basis.children) {
    vectors.push_back(parameters.numbers(element));
    if (vectors.back().size() != vectors.front().size() || vectors.back().size() > limits::dimension) {
      element.fail(fmt::format("give every VECTOR the same number of components, at most {}", limits::dimension));
    }
    if (!independent(vectors))
      element.fail("this VECTOR is zero or a combination of those before it; check it and its parameters");
  }
  const Setting* dimension = lattice.find("dimension");
  if (dimension != nullptr && dimension->integer(0, limits::dimension) != std::ssize(vectors)) {
    basis.fail(fmt::format("this BASIS has {} vectors but the LATTICE has dimension {}; make them equal",
                           vectors.size(), dimension->text()));
  }
  return vectors;
}

LoadedLattice read_infinite(const Setting& unit_cell, const Setting& lattice, AlpsParameters& parameters,
                            const Setting* graph = nullptr) {
  parameters.use_defaults_of({graph != nullptr ? graph : &lattice, &lattice});
  return read_unit_cell(unit_cell, read_basis(lattice, parameters), parameters).loaded;
}

/// The last EXTENT or BOUNDARY that holds for a direction; one without a `dimension` holds for all.
const Setting* for_direction(const Setting& finite, const char* kind, int direction, int directions) {
  const Setting* found = nullptr;
  for (const Setting* element : finite.all(kind)) {
    element->allow_keys({"dimension", element->key == "EXTENT" ? "size" : "type"});
    const Setting* dimension = element->find("dimension");
    if (dimension == nullptr || dimension->integer(1, directions) == direction) found = element;
  }
  return found;
}

bool is_periodic(const Setting* boundary, AlpsParameters& parameters) {
  if (boundary == nullptr) return false;
  const std::string type = parameters.word(part_of(*boundary, "type"));
  if (type != "periodic" && type != "open")
    boundary->fail(fmt::format("unknown boundary {}; use 'open' or 'periodic'", in_quotes(type)));
  return type == "periodic";
}

LoadedLattice with_extents(UnitCell cell, const Setting& finite, AlpsParameters& parameters) {
  LoadedLattice& loaded = cell.loaded;
  const int directions = loaded.lattice.dimension();
  std::vector<std::optional<Extent>> extents(directions);
  for (int i = 0; i < directions; ++i) {
    const Setting* extent = for_direction(finite, "EXTENT", i + 1, directions);
    const bool periodic = is_periodic(for_direction(finite, "BOUNDARY", i + 1, directions), parameters);
    if (const std::optional<int> cells = extent != nullptr ? parameters.extent(part_of(*extent, "size")) : 1) {
      extents[i] = Extent{*cells, periodic};
      loaded.notes.push_back(
          fmt::format("Direction {} has the fixed extent {}, {}.", i + 1, *cells, periodic ? "periodic" : "open"));
    }
  }
  loaded.lattice = finite.blame([&] { return cut_to_extents(loaded.lattice, cell.homes, extents); });
  return std::move(loaded);
}

LoadedLattice read_lattice_graph(const Library& library, const Setting& graph, AlpsParameters& parameters) {
  for (const auto& [kind, what] :
       {std::pair{"DEPLETION", "depleted: sites are removed at random"},
        std::pair{"INHOMOGENEOUS", "inhomogeneous: its sites or bonds each have their own parameters"}}) {
    if (const Setting* element = graph.find(kind)) {
      element->fail(fmt::format("{} is {}, and a series needs the same cell everywhere; choose a uniform lattice",
                                in_quotes(Library::name_of(graph)), what));
    }
  }
  graph.allow_keys(
      {"name", "vt_name", "vt_skip", "vt_description", "PARAMETER", "FINITELATTICE", "LATTICE", "UNITCELL"});
  const Setting& unit_cell = library.child(graph, "UNITCELL");
  if (graph.find("FINITELATTICE") == nullptr)
    return read_infinite(unit_cell, library.child(graph, "LATTICE"), parameters, &graph);
  const Setting& finite = library.child(graph, "FINITELATTICE");
  finite.allow_keys({"name", "dimension", "LATTICE", "PARAMETER", "EXTENT", "BOUNDARY"});
  const Setting& lattice = library.child(finite, "LATTICE");
  // As in ALPS, the basis has the defaults of the LATTICE, and the extents have those of the FINITELATTICE.
  parameters.use_defaults_of({&graph, &lattice, &finite});
  UnitCell cell = read_unit_cell(unit_cell, read_basis(lattice, parameters), parameters);
  parameters.use_defaults_of({&graph, &finite, &lattice});
  return with_extents(std::move(cell), finite, parameters);
}

/// What `type` can name: the graphs, and each LATTICE with a UNITCELL of the same name.
std::vector<std::string> type_names(const Library& library) {
  std::vector<std::string> names = library.names({"LATTICEGRAPH", "GRAPH"});
  const std::set<std::string> graphs(names.begin(), names.end());
  const std::vector<std::string> cell_names = library.names({"UNITCELL"});
  const std::set<std::string> cells(cell_names.begin(), cell_names.end());
  for (const std::string& name : library.names({"LATTICE"})) {
    if (cells.contains(name) && !graphs.contains(name)) names.push_back(name);
  }
  return names;
}

LoadedLattice read_chosen(const Library& library, const std::string& source, const Setting& options,
                          AlpsParameters& parameters) {
  const Setting* type = options.find("type");
  if (const Setting* unit_cell = options.find("unitcell")) {
    if (type == nullptr) type = options.find("lattice");
    const Setting& lattice =
        library.named("LATTICE", type != nullptr ? *type : options.require("type", "square lattice"));
    return read_infinite(library.named("UNITCELL", *unit_cell), lattice, parameters);
  }
  const std::vector<std::string> names = type_names(library);
  if (names.empty()) {
    options.fail(source + " has no LATTICEGRAPH or GRAPH; name a LATTICE as 'type' and a UNITCELL as 'unitcell'");
  }
  if (type == nullptr && names.size() > 1) {
    options.fail(fmt::format("{} holds several lattices; choose one with {}, from {}", source,
                             options.spelled("type", "NAME"), listed(names)));
  }
  const std::string& name = type != nullptr ? type->text() : names.front();
  if (const Setting* graph = library.find("LATTICEGRAPH", name)) return read_lattice_graph(library, *graph, parameters);
  if (const Setting* graph = library.find("GRAPH", name)) return read_finite_graph(*graph, parameters);
  const Setting* lattice = library.find("LATTICE", name);
  const Setting* unit_cell = library.find("UNITCELL", name);
  if (lattice != nullptr && unit_cell != nullptr) return read_infinite(*unit_cell, *lattice, parameters);
  const Setting& place = type != nullptr ? *type : options;
  if (lattice != nullptr) {
    place.fail(fmt::format("the LATTICE {} has no bonds of its own; add {}, from {}", in_quotes(name),
                           options.spelled("unitcell", "NAME"), listed(library.names({"UNITCELL"}))));
  }
  place.fail(fmt::format("{} has no lattice {}; {}", source, in_quotes(name), suggestion(name, names)));
}

}  // namespace

LoadedLattice read_alps_lattice(const std::string& text, const std::string& source, const Setting& options,
                                const std::vector<std::string>& other_keys) {
  const Library library(text, source);
  AlpsParameters parameters(options);
  LoadedLattice loaded = read_chosen(library, source, options, parameters);
  merge_parallel_bonds(loaded.lattice);
  std::vector<std::string> keys = parameters.names();
  keys.insert(keys.end(), {"type", "unitcell"});
  if (options.find("unitcell") != nullptr && options.find("type") == nullptr) keys.emplace_back("lattice");
  keys.insert(keys.end(), other_keys.begin(), other_keys.end());
  options.allow_keys(keys);
  if (options.find("L") != nullptr && loaded.lattice.dimension() > 0) {
    loaded.notes.emplace_back("L is not a size here: the series are those of the infinite lattice.");
  }
  return loaded;
}

std::vector<std::string> alps_lattice_names(const std::string& text, const std::string& source) {
  return type_names(Library(text, source));
}

}  // namespace lcse
