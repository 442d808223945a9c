#include "formats/lattice/inline_lattice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/lattice/bond_list.hpp"
#include "formats/lattice/coupling_edits.hpp"
#include "formats/lattice/linear_form.hpp"
#include "formats/lattice/matrix_spellings.hpp"
#include "formats/lattice/site_settings.hpp"
#include "formats/text/input.hpp"
#include "formats/text/yaml.hpp"
#include "model/couplings.hpp"
#include "model/geometry.hpp"
#include "model/neighbours.hpp"
#include "model/terms.hpp"
#include "support/limits.hpp"

namespace lcse {
namespace {

Point read_point(const Setting& list) {
  if (list.items().size() > limits::dimension) {
    list.fail(fmt::format("{} components are past the limit of {} dimensions; use fewer", list.items().size(),
                          limits::dimension));
  }
  Point point;
  for (const Setting& item : list.items()) point.push_back(item.number());
  return point;
}

std::vector<Point> read_vectors(const Setting& list) {
  std::vector<Point> vectors;
  for (const Setting& item : list.items()) {
    vectors.push_back(read_point(item));
    if (vectors.back().size() != vectors.front().size()) {
      item.fail(fmt::format("this vector has {} components and the first has {}; give all the same number",
                            vectors.back().size(), vectors.front().size()));
    }
    if (!independent(vectors)) {
      item.fail(
          fmt::format("vector {} is zero or a combination of those before it; give one independent vector for "
                      "each periodic direction, as in [[1, 0], [0, 1]]",
                      vectors.size()));
    }
  }
  return vectors;
}

/// The crystal's a, b and c.
std::array<Triple, 3> read_axes(const Setting& list, const Lattice& lattice) {
  const std::vector<Point> vectors = read_vectors(list);
  if (vectors.size() != 3 || vectors.front().size() != 3 || lattice.sites.front().position.size() > 3) {
    list.fail(
        "'axes' are the crystal's a, b and c in a space of three dimensions; give three vectors, as in [[4, 0, 0], [0, "
        "4, 0], [0, 0, 9]]");
  }
  std::array<Triple, 3> axes{};
  for (int i = 0; i < 3; ++i) std::ranges::copy(vectors[i], axes[i].begin());
  return axes;
}

/// A site is its position, or a map that has one.
Point read_position(const Setting& site) {
  if (!site.is_map()) return read_point(site);
  site.allow_keys(with_site_keys({"position"}));
  return read_point(site.require("position", "[0, 0]"));
}

void read_sites(const Setting& map, Lattice& lattice) {
  const std::vector<Setting>& entries = map.entries("{A: [0, 0], B: [0.5, 0.5]}");
  if (entries.empty()) map.fail("the lattice has no sites; add one, as in 'sites: {A: [0, 0]}'");
  if (entries.size() > limits::sites) {
    map.fail(
        fmt::format("{} sites are past the limit of {} in a cell; use a smaller cell", entries.size(), limits::sites));
  }
  const std::size_t periodic = lattice.vectors.size();
  const std::size_t components = periodic > 0 ? lattice.vectors[0].size() : read_position(entries[0]).size();
  const Frame frame(lattice.vectors, std::max(static_cast<int>(components), 1));
  for (const Setting& entry : entries) {
    check_name(entry.key, entry);
    const Point coordinates = read_position(entry);
    if (coordinates.size() != components && (coordinates.size() != periodic || periodic == 0)) {
      entry.fail(fmt::format("site {} has {} coordinates; give {}, as many as {}", in_quotes(entry.key),
                             coordinates.size(), components, periodic > 0 ? "each vector has" : "the first site has"));
    }
    lattice.sites.push_back({entry.key, frame.cartesian(coordinates)});
    read_site_settings(entry, lattice.sites.back(), lattice);
  }
}

int read_site(const Setting& name, const std::map<std::string, int>& numbers) {
  const auto found = numbers.find(name.text());
  if (found != numbers.end()) return found->second;
  std::vector<std::string> names;
  names.reserve(numbers.size());
  for (const auto& [known, number] : numbers) names.push_back(known);
  name.fail(fmt::format("there is no site {} in 'sites'; {}", in_quotes(name.text()), suggestion(name.text(), names)));
}

Cell read_cell(const Setting* list, int dimension) {
  Cell cell(dimension, 0);
  if (list == nullptr) return cell;
  if (list->items().size() != cell.size()) {
    list->fail(fmt::format(
        "'cell' has dimension {} but the lattice has dimension {}; give one whole number for each of its 'vectors'",
        list->items().size(), dimension));
  }
  for (int i = 0; i < dimension; ++i) cell[i] = list->items()[i].integer(-limits::cell_offset, limits::cell_offset);
  return cell;
}

void read_bonds(const Setting& list, Lattice& lattice) {
  if (list.is_empty()) list.fail("'bonds' has no value; list the bonds, or write [] for free spins");
  std::map<std::string, int> numbers;
  for (const Site& site : lattice.sites) numbers.emplace(site.name, static_cast<int>(numbers.size()));
  BondList bonds(lattice);
  for (const Setting& item : list.items()) {
    item.allow_keys({"coupling", "from", "to", "cell", "ratio"});
    const int from = read_site(item.require("from", "A"), numbers);
    const int to = read_site(item.require("to", "A"), numbers);
    const Setting& coupling = item.require("coupling", "J1");
    const Setting* factor = item.find("ratio");
    const mpq_class ratio = factor != nullptr ? read_ratio(*factor) : 1;
    const Cell cell = read_cell(item.find("cell"), lattice.dimension());
    if (coupling.is_scalar() || coupling.is_empty()) {
      check_coupling_name(coupling.text(), coupling);
      bonds.add(from, to, cell, Strength{coupling.text(), ratio}, item);
    } else {
      bonds.add(from, to, cell, scaled_matrix(read_exchange_matrix(coupling, lattice.couplings), Surd{ratio}), item);
    }
  }
  bonds.finish();
}

void read_shells(const Setting& shells, const Setting* tolerance, Lattice& lattice) {
  const int count = shells.integer(1, limits::couplings);
  std::optional<double> length;
  if (tolerance != nullptr) {
    length = tolerance->number();
    if (*length < 0) tolerance->fail("'tolerance' is a length and cannot be negative");
  }
  lattice.bonds = shells.blame([&] { return neighbour_shells(lattice, count, length); });
  for (Bond& bond : lattice.bonds)
    bond.coupling = name_number(lattice.couplings, fmt::format("J{}", bond.coupling + 1));
}

/// Twelve digits; what is below `noise` is the residue of arithmetic, and becomes 0.
std::string point_yaml(Point point, double noise) {
  for (double& x : point) x = std::abs(x) < noise ? 0 : x;
  return fmt::format("[{:.12g}]", fmt::join(point, ", "));
}

std::string site_yaml(const Site& site, const Point& coordinates, const Lattice& lattice) {
  std::string more;
  if (site.spin) more += ", spin: " + site.spin->name();
  if (site.g) more += ", g: " + matrix_yaml(*site.g, lattice.g_names);
  if (site.single_ion) more += ", single_ion: " + matrix_yaml(*site.single_ion, lattice.couplings);
  for (const auto& [key, terms] :
       {std::pair("linear", linear_part(site.stevens)), std::pair("crystal_field", crystal_field_part(site.stevens))}) {
    if (!terms.empty()) more += fmt::format(", {}: {}", key, stevens_yaml(terms, lattice.couplings));
  }
  if (site.levels > 0) more += fmt::format(", levels: {}", site.levels);
  const std::string position = point_yaml(coordinates, 1e-13);
  return more.empty() ? position : fmt::format("{{position: {}{}}}", position, more);
}

/// The ions stand apart from the sites, so that the sites of a Heisenberg model are plain positions.
std::string ions_yaml(const Lattice& lattice, const std::string& indent) {
  const std::string& first = lattice.sites.front().ion;
  if (std::ranges::all_of(lattice.sites, [&](const Site& site) { return site.ion == first; })) {
    return first.empty() ? "" : fmt::format("{}ion: {}\n", indent, yaml_scalar(first));
  }
  std::string text = indent + "ion:\n";
  for (const Site& site : lattice.sites) {
    if (!site.ion.empty()) text += fmt::format("{}  {}: {}\n", indent, yaml_scalar(site.name), yaml_scalar(site.ion));
  }
  return text;
}

std::string defaults_yaml(const Lattice& lattice, const std::string& indent) {
  if (lattice.defaults.empty()) return "";
  std::string text = indent + "defaults:  # couplings are in kelvin\n";
  for (const auto* names : {&lattice.couplings, &lattice.g_names}) {
    for (const std::string& name : *names) {
      if (!lattice.defaults.contains(name)) continue;
      text += fmt::format("{}  {}: {:.12g}\n", indent, yaml_scalar(name), lattice.defaults.at(name));
    }
  }
  return text;
}

}  // namespace

Lattice read_inline_lattice(const Setting& map) {
  Lattice lattice;
  if (const Setting* vectors = map.find("vectors")) lattice.vectors = read_vectors(*vectors);
  read_sites(map.require("sites", "{A: [0, 0]}"), lattice);
  if (const Setting* axes = map.find("axes")) lattice.axes = read_axes(*axes, lattice);
  const Setting* tolerance = map.find("tolerance");
  if (const Setting* shells = map.find("shells")) {
    if (map.find("bonds") != nullptr) shells->fail("both 'shells' and 'bonds' are given; keep one");
    read_shells(*shells, tolerance, lattice);
  } else {
    if (tolerance != nullptr) tolerance->fail("'tolerance' belongs to 'shells'; remove it");
    const bool is_one_ion = lattice.vectors.empty() && lattice.sites.size() == 1;
    if (!is_one_ion || map.find("bonds") != nullptr) {
      read_bonds(map.require("bonds", "[{coupling: J1, from: A, to: A, cell: [1, 0]}]"), lattice);
    }
  }
  finish_names(lattice, map);
  return lattice;
}

std::string lattice_yaml(const Lattice& lattice, const std::string& indent) {
  std::string text = indent + (lattice.vectors.empty() ? "vectors: []\n" : "vectors:\n");
  const auto add_vector = [&](const Point& vector) {
    text += fmt::format("{}  - {}\n", indent, point_yaml(vector, 1e-13 * norm(vector)));
  };
  std::ranges::for_each(lattice.vectors, add_vector);
  if (lattice.axes) {
    text += indent + "axes:  # a, b and c, to which directions and h, k, l in data files refer\n";
    for (const Triple& axis : *lattice.axes) add_vector({axis.begin(), axis.end()});
  }
  text += indent + "sites:\n";
  const Frame frame(lattice.vectors, static_cast<int>(lattice.sites.front().position.size()));
  for (const Site& site : lattice.sites) {
    text += fmt::format("{}  {}: {}\n", indent, yaml_scalar(site.name),
                        site_yaml(site, frame.coordinates(site.position), lattice));
  }
  text += indent + (lattice.bonds.empty() ? "bonds: []\n" : "bonds:\n");
  for (const Bond& bond : lattice.bonds) {
    text += fmt::format(
        "{}  - {{coupling: {}, from: {}, to: {}", indent,
        bond.matrix ? matrix_yaml(*bond.matrix, lattice.couplings) : yaml_scalar(lattice.couplings[bond.coupling]),
        yaml_scalar(lattice.sites[bond.from].name), yaml_scalar(lattice.sites[bond.to].name));
    if (!bond.cell.empty()) text += fmt::format(", cell: [{}]", fmt::join(bond.cell, ", "));
    if (bond.ratio != 1) text += ", ratio: " + bond.ratio.get_str();
    text += "}\n";
  }
  return text + ions_yaml(lattice, indent) + defaults_yaml(lattice, indent);
}

}  // namespace lcse
