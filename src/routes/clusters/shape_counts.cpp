#include "routes/clusters/shape_counts.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

#include "algebra/integer_rows.hpp"
#include "graphs/cluster_graph.hpp"
#include "model/terms.hpp"
#include "support/bits.hpp"
#include "support/invariant.hpp"
#include "support/varint.hpp"

namespace lcse {
namespace {

void append_to_key(std::string& key, int number) { write_varint(std::back_inserter(key), number); }

int take_from_key(std::string_view& key) {
  const std::optional<std::uint64_t> number = take_varint(key);
  if (!number) report_broken("the key of a cluster is complete");
  return static_cast<int>(*number);
}

/// The sites and bonds that lie under a patch of units.
class SitesOfPatch {
 public:
  SitesOfPatch(const Adjacency& adjacency, const Tiling& tiling, const SitePatch& patch)
      : share_corners_(tiling.share_corners) {
    std::map<PlacedSite, int> numbers;
    for (const auto& [cell, unit] : patch.sites) {
      std::vector<int>& own = of_unit_.emplace_back();
      for (const PlacedSite& site : tiling.units[unit]) {
        own.push_back(numbers.emplace(shifted(site, cell), numbers.size()).first->second);
      }
    }
    sites_.resize(numbers.size());
    for (const auto& [place, number] : numbers) {
      sites_[number].kind = adjacency.site_kinds[place.second];
      for (int i = adjacency.first[place.second]; i < adjacency.first[place.second + 1]; ++i) {
        const Dart& dart = adjacency.darts[i];
        const auto there = numbers.find(shifted({dart.cell, dart.to}, place.first));
        if (there != numbers.end()) sites_[number].darts.emplace_back(there->second, dart.colour);
      }
    }
  }

  /// Appends the shape of the cluster that has these units.
  void append_shape(std::string& key, std::span<const int> units) {
    collect(units);
    const int size = static_cast<int>(members_.size());
    ClusterGraph graph(size);
    for (int vertex = 0; vertex < size; ++vertex) graph.add(vertex, vertex, sites_[members_[vertex]].kind);
    for (const auto& [from, to, colour] : darts_) graph.add(from, to, colour);
    const VertexMap numbers = graph.standard_numbers();
    std::vector<int> kinds(size);
    for (int vertex = 0; vertex < size; ++vertex) kinds[numbers[vertex]] = sites_[members_[vertex]].kind;
    for (std::array<int, 3>& dart : darts_) dart = {numbers[dart[0]], numbers[dart[1]], dart[2]};
    std::erase_if(darts_, [](const std::array<int, 3>& dart) { return dart[0] > dart[1]; });
    std::ranges::sort(darts_);
    append_to_key(key, size);
    for (const int kind : kinds) append_to_key(key, kind);
    for (const std::array<int, 3>& dart : darts_) {
      for (const int number : dart) append_to_key(key, number);
    }
  }

 private:
  struct SiteInPatch {
    int kind = 0;
    std::vector<std::pair<int, int>> darts;  // the other site, and the colour
    int vertex = 0;                          // of the cluster
    std::uint32_t holders = 0;               // the units of the cluster that hold it
  };

  void collect(std::span<const int> units) {
    for (const int site : members_) sites_[site].holders = 0;
    members_.clear();
    darts_.clear();
    for (int unit = 0; unit < std::ssize(units); ++unit) {
      for (const int site : of_unit_[units[unit]]) {
        if (sites_[site].holders == 0) {
          sites_[site].vertex = static_cast<int>(members_.size());
          members_.push_back(site);
        }
        sites_[site].holders |= share_corners_ ? bit(unit) : 1;
      }
    }
    for (const int site : members_) {
      const SiteInPatch& here = sites_[site];
      for (const auto& [other, colour] : here.darts) {
        if ((here.holders & sites_[other].holders) != 0) darts_.push_back({here.vertex, sites_[other].vertex, colour});
      }
    }
  }

  bool share_corners_;
  std::vector<std::vector<int>> of_unit_;
  std::vector<SiteInPatch> sites_;
  std::vector<int> members_;
  std::vector<std::array<int, 3>> darts_;
};

}  // namespace

ShapeCounts::ShapeCounts(const Adjacency& adjacency, const Tiling& tiling, const Adjacency& contacts, int units,
                         double clusters)
    : adjacency_(adjacency),
      tiling_(tiling),
      contacts_(contacts),
      units_(units),
      slices_(static_cast<std::size_t>(clusters / contacts.sites() / (1 << 16)) + 1) {}

void ShapeCounts::count(std::size_t begin, std::size_t end, Table& rows) const {
  const int dealt_size = std::max(units_ - 3, 1);  // clusters of this size go to the slices in turn
  std::unordered_map<std::string, std::int64_t> counts;
  std::string key;
  for (std::size_t item = begin; item < end; ++item) {
    const SitePatch patch(contacts_, static_cast<int>(item / slices_), units_);
    SitesOfPatch sites(adjacency_, tiling_, patch);
    std::size_t dealt = 0;
    const ClusterWalk walk(patch, [&](std::span<const int> members, int perimeter) {
      if (std::ssize(members) == dealt_size && dealt++ % slices_ != item % slices_) return false;
      if (std::ssize(members) < units_) return true;
      key.clear();
      append_to_key(key, perimeter);
      sites.append_shape(key, members);
      ++counts[key];
      return false;
    });
  }
  for (const auto& [shape, count] : counts) insert_integer(rows, shape, count);
}

int take_perimeter(std::string_view& key) { return take_from_key(key); }

std::string key_of_site(int kind) {
  std::string key;
  append_to_key(key, 1);
  append_to_key(key, kind);
  return key;
}

ShapeReader::ShapeReader(const Lattice& lattice, const Adjacency& adjacency) {
  for (int site = 0; site < adjacency.sites(); ++site) {
    if (adjacency.site_kinds[site] == std::ssize(site_of_kind_)) site_of_kind_.push_back(site);
  }
  for (const Colour& colour : adjacency.colours) {
    const Matrix matrix = matrix_of_colour(colour);
    auto bond = std::ranges::find(lattice.bonds, matrix, bond_matrix);
    const bool backwards = bond == lattice.bonds.end();
    if (backwards) bond = std::ranges::find(lattice.bonds, transposed(matrix), bond_matrix);
    ensure(bond != lattice.bonds.end(), "each colour is that of a bond");
    bond_of_colour_.emplace_back(bond - lattice.bonds.begin(), backwards);
  }
}

ClusterShape ShapeReader::read(std::string_view key) const {
  ClusterShape shape;
  shape.sites.resize(take_from_key(key));
  for (int& site : shape.sites) site = site_of_kind_.at(take_from_key(key));
  while (!key.empty()) {
    const int from = take_from_key(key);
    const int to = take_from_key(key);
    const auto [bond, backwards] = bond_of_colour_.at(take_from_key(key));
    shape.bonds.push_back({backwards ? to : from, backwards ? from : to, bond});
  }
  return shape;
}

}  // namespace lcse
