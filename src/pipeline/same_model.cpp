#include "pipeline/same_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace lcse {
namespace {

using Names = std::set<std::string>;

Names site_names(const Lattice& lattice) {
  Names names;
  for (const Site& site : lattice.sites) names.insert(site.name);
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
    if (std::tie(to, cell) < std::tie(from, back)) {
      std::swap(from, to);
      cell = back;
    }
    names.insert(fmt::format("{}{} from {} to {} in cell [{}]", bond.ratio == 1 ? "" : bond.ratio.get_str() + " ",
                             lattice.couplings[bond.coupling], from, to, fmt::join(cell, ", ")));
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
  std::map<std::string, std::vector<double>> positions;
  for (const Site& site : wanted.lattice.sites) positions[site.name] = site.position;
  for (Site& site : stored.lattice.sites) site.position = positions.at(site.name);
  stored.lattice.vectors = wanted.lattice.vectors;
  return stored;
}

}  // namespace lcse
