// All units share one list of shapes, and all shapes one list each of sites, bonds and factors. So a longer run
// replaces every dataset of a shorter one.
#include "store/cluster_layout.hpp"

#include <stdexcept>

#include "store/layout_parts.hpp"

namespace lcse {
namespace {

void require_sound(bool holds) {
  if (!holds) throw std::invalid_argument("a cluster is malformed");
}

bool is_below(int index, std::size_t size) { return index >= 0 && static_cast<std::size_t>(index) < size; }

void check_shape(const ClusterShape& shape, const ClusterSums& sums, const Lattice& lattice) {
  require_sound(!shape.sites.empty() && !shape.factors.empty() &&
                shape.factors.size() == sums.shapes.front().factors.size());
  for (const int site : shape.sites) require_sound(is_below(site, lattice.sites.size()));
  for (const ShapeBond& bond : shape.bonds) {
    require_sound(is_below(bond.from, shape.sites.size()) && is_below(bond.to, shape.sites.size()) &&
                  bond.from != bond.to && is_below(bond.bond, lattice.bonds.size()));
  }
}

}  // namespace

void encode_clusters(Datasets& datasets, const std::string& group, const std::vector<ClusterSums>& all) {
  if (all.empty()) return;
  std::vector<std::string> names;
  std::vector<std::vector<int>> units;
  std::vector<std::vector<int>> shapes;
  std::vector<int> sites;
  std::vector<std::vector<int>> bonds;
  std::vector<std::string> factors;
  for (const ClusterSums& sums : all) {
    names.push_back(sums.unit);
    units.push_back({sums.coupling, sums.exact ? 1 : 0, static_cast<int>(sums.shapes.size())});
    for (const ClusterShape& shape : sums.shapes) {
      shapes.push_back({static_cast<int>(shape.sites.size()), static_cast<int>(shape.bonds.size()),
                        static_cast<int>(shape.factors.size())});
      sites.insert(sites.end(), shape.sites.begin(), shape.sites.end());
      for (const ShapeBond& bond : shape.bonds) bonds.push_back({bond.from, bond.to, bond.bond});
      for (const Rational& factor : shape.factors) factors.push_back(factor.get_str());
    }
  }
  datasets[group + "unit_names"] = Dataset::of_texts(names);
  datasets[group + "units"] = Dataset::of_rows(units, 3);
  datasets[group + "shapes"] = Dataset::of_rows(shapes, 3);
  datasets[group + "sites"] = Dataset::of_numbers(sites);
  datasets[group + "bonds"] = Dataset::of_rows(bonds, 3);
  datasets[group + "factors"] = Dataset::of_texts(factors);
}

std::vector<ClusterSums> decode_clusters(const Datasets& datasets, const std::string& group, const Lattice& lattice) {
  if (!datasets.contains(group + "units")) return {};
  const std::vector<std::string> names = datasets.at(group + "unit_names").texts();
  const std::vector<std::vector<int>> shapes = datasets.at(group + "shapes").rows<int>();
  const std::vector<int> sites = datasets.at(group + "sites").numbers<int>();
  const std::vector<std::vector<int>> bonds = datasets.at(group + "bonds").rows<int>();
  const std::vector<std::string> factors = datasets.at(group + "factors").texts();
  std::size_t next_shape = 0;
  std::size_t next_site = 0;
  std::size_t next_bond = 0;
  std::size_t next_factor = 0;
  std::vector<ClusterSums> all;
  for (const std::vector<int>& unit : datasets.at(group + "units").rows<int>()) {
    ClusterSums& sums = all.emplace_back(ClusterSums{names.at(all.size()), unit.at(0), unit.at(1) != 0});
    require_sound(unit.at(2) > 0 && (sums.coupling == -1 || is_below(sums.coupling, lattice.couplings.size())));
    while (std::ssize(sums.shapes) < unit[2]) {
      const std::vector<int>& counts = shapes.at(next_shape++);
      ClusterShape& shape = sums.shapes.emplace_back();
      for (int i = 0; i < counts.at(0); ++i) shape.sites.push_back(sites.at(next_site++));
      for (int i = 0; i < counts.at(1); ++i) {
        const std::vector<int>& bond = bonds.at(next_bond++);
        shape.bonds.push_back({bond.at(0), bond.at(1), bond.at(2)});
      }
      for (int i = 0; i < counts.at(2); ++i) shape.factors.push_back(parse_rational(factors.at(next_factor++)));
      check_shape(shape, sums, lattice);
    }
  }
  return all;
}

}  // namespace lcse
