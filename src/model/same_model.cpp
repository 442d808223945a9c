#include "model/same_model.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

namespace lcse {
namespace {

using Names = std::set<std::string>;

/// Each site with all that it has beyond the model's spin.
Names site_names(const Lattice& lattice) {
  Names names;
  for (const Site& site : lattice.sites) {
    std::string name = site.name;
    if (site.spin) name += " of spin " + site.spin->name();
    if (site.single_ion) name += " with single_ion " + to_text(*site.single_ion, lattice.couplings);
    if (!site.stevens.empty()) name += " with the terms " + to_text(site.stevens, lattice.couplings);
    if (site.levels > 0) name += fmt::format(" with {} levels", site.levels);
    if (site.g) name += " with g " + to_text(*site.g, lattice.g_names);
    names.insert(name);
  }
  return names;
}

/// Each bond in words that do not depend on its direction.
Names bond_names(const Lattice& lattice) {
  Names names;
  for (const Bond& bond : lattice.bonds) {
    std::string from = lattice.sites[bond.from].name;
    std::string to = lattice.sites[bond.to].name;
    Cell cell = bond.cell;
    Cell back(cell.size());
    std::transform(cell.begin(), cell.end(), back.begin(), std::negate());
    std::optional<Matrix> matrix = bond.matrix;
    if (std::tie(to, cell) < std::tie(from, back)) {
      std::swap(from, to);
      cell = back;
      if (matrix) matrix = transposed(*matrix);
    }
    const std::string ratio = bond.ratio == 1 ? "" : bond.ratio.get_str() + " ";
    const std::string term = matrix ? to_text(*matrix, lattice.couplings) : ratio + lattice.couplings[bond.coupling];
    names.insert(fmt::format("{} from {} to {} in cell [{}]", term, from, to, fmt::join(cell, ", ")));
  }
  return names;
}

std::optional<std::string> odd_one_out(const char* kind, const Names& stored, const Names& wanted) {
  for (const std::string& name : wanted) {
    if (!stored.contains(name)) return fmt::format("only the job has the {} {}", kind, name);
  }
  for (const std::string& name : stored) {
    if (!wanted.contains(name)) return fmt::format("only the file has the {} {}", kind, name);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> difference_between(const Model& stored, const Model& wanted) {
  const Lattice& a = stored.lattice;
  const Lattice& b = wanted.lattice;
  if (stored.spin != wanted.spin) {
    return fmt::format("its spin is {} and the job's is {}", stored.spin.name(), wanted.spin.name());
  }
  if (a.dimension() != b.dimension()) {
    return fmt::format("its dimension is {} and the job's is {}", a.dimension(), b.dimension());
  }
  const auto couplings = [](const Lattice& lattice) {
    return Names(lattice.couplings.begin(), lattice.couplings.end());
  };
  if (auto difference = odd_one_out("site", site_names(a), site_names(b))) return difference;
  if (auto difference = odd_one_out("coupling", couplings(a), couplings(b))) return difference;
  return odd_one_out("bond", bond_names(a), bond_names(b));
}

Model with_geometry_of(Model stored, const Model& wanted) {
  std::map<std::string, const Site*> by_name;
  for (const Site& site : wanted.lattice.sites) by_name[site.name] = &site;
  for (Site& site : stored.lattice.sites) {
    site.position = by_name.at(site.name)->position;
    site.ion = by_name.at(site.name)->ion;
  }
  stored.lattice.defaults = wanted.lattice.defaults;
  stored.lattice.vectors = wanted.lattice.vectors;
  stored.lattice.axes = wanted.lattice.axes;
  stored.lattice.axes_lost = stored.lattice.axes_lost && !wanted.lattice.axes;
  return stored;
}

}  // namespace lcse
