#include "routes/one_coupling/site_clusters.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "algebra/integer_rows.hpp"
#include "graphs/canonical.hpp"
#include "graphs/topology.hpp"

namespace lcse {
namespace {

/// The sites around a root, which is number 0, with the neighbours of those that a cluster can hold. So that each
/// cluster is met once, these are the sites that follow the root in the order of cells.
using Patch = std::vector<std::vector<int>>;

Patch patch_around(const Adjacency& adjacency, int root, int sites) {
  using Site = std::pair<Cell, int>;
  std::vector<Site> list{{Cell(adjacency.dimension), root}};
  std::map<Site, int> numbers{{list.front(), 0}};
  Patch patch;
  for (int distance = 0; distance < sites; ++distance) {
    for (const std::size_t end = list.size(); patch.size() < end;) {
      const Site here = list[patch.size()];
      std::vector<int>& neighbours = patch.emplace_back();
      if (here < list.front()) continue;
      for (int dart = adjacency.first[here.second]; dart < adjacency.first[here.second + 1]; ++dart) {
        Site there{adjacency.darts[dart].cell, adjacency.darts[dart].to};
        for (int axis = 0; axis < adjacency.dimension; ++axis) there.first[axis] += here.first[axis];
        const auto [entry, is_new] = numbers.emplace(there, list.size());
        if (is_new) list.push_back(there);
        neighbours.push_back(entry->second);
      }
    }
  }
  patch.resize(list.size());
  return patch;
}

/// Visits the clusters that hold the root, by the method of Redelmeier, Discrete Math. 36, 191 (1981): a cluster grows
/// by each untried site that touches it, and those tried before stay out. `visit` says whether to grow any further.
template <class Visitor>
class ClusterWalk {
 public:
  ClusterWalk(Patch patch, Visitor visit)
      : patch_(std::move(patch)), visit_(visit), vertex_(patch_.size(), -1), touches_(patch_.size()) {
    touches_[0] = 1;
    grow(0, 1);
  }

  bool too_dense = false;

 private:
  void grow(std::size_t first_untried, int perimeter) {
    const std::size_t queued = queue_.size();
    for (std::size_t next = first_untried; next < queued && !too_dense; ++next) {
      const int site = queue_[next];
      const int bonds = cluster_.size;
      int touching = perimeter - 1;
      vertex_[site] = cluster_.vertices++;
      for (const int other : patch_[site]) {
        if (touches_[other]++ == 0) {
          ++touching;
          if (!patch_[other].empty()) queue_.push_back(other);
        } else if (vertex_[other] >= 0) {
          too_dense |= cluster_.size == std::ssize(cluster_.edges);
          if (!too_dense) cluster_.append(vertex_[other], vertex_[site]);
        }
      }
      if (!too_dense && visit_(cluster_, touching)) grow(next + 1, touching);
      for (const int other : patch_[site]) --touches_[other];
      queue_.resize(queued);
      vertex_[site] = -1;
      cluster_.size = bonds;
      --cluster_.vertices;
    }
  }

  Patch patch_;
  Visitor visit_;
  std::vector<int> vertex_;   // of the cluster, or -1
  std::vector<int> touches_;  // neighbours in the cluster
  std::vector<int> queue_{0};
  Multigraph cluster_;
};

class ShapeSums {
 public:
  void add(const Multigraph& cluster, const Integer& factor) {
    if (cluster.vertices < 2 || factor.is_zero()) return;
    key_ = canonical(cluster).key.bytes();
    sums_[key_] += factor;
  }
  void write(Table& rows) const {
    for (const auto& [key, sum] : sums_) insert_integer(rows, key, sum);
  }

 private:
  std::string key_;
  std::unordered_map<std::string, Integer> sums_;
};

/// No bridgeless multigraph on all the sites has a lower order: beyond a tree, it needs one more edge for each bridge
/// and for each block with a cycle.
int least_order(const Multigraph& cluster) {
  const Blocks blocks(cluster);
  const auto has_cycle = [](const Block& block) { return count_of(block.vertices) > 1; };
  return cluster.vertices - 1 + blocks.bridges() + static_cast<int>(std::ranges::count_if(blocks, has_cycle));
}

/// W(C) is the sum of (-1)^|C - D| F(D) over the connected parts D that touch all other sites of C.
void add_parts(const Multigraph& cluster, const Integer& factor, ShapeSums& sums) {
  const PerVertex<VertexSet> neighbours = cluster.neighbours();
  const VertexSet all = below(cluster.vertices);
  for (VertexSet part = 1; part < all; ++part) {
    VertexSet touched = part & -part;
    VertexSet reached = 0;
    while (const VertexSet fresh = touched & part & ~reached) {
      for (const int vertex : Members(fresh)) touched |= neighbours[vertex];
      reached |= fresh;
    }
    if (touched == all) sums.add(cluster.induced(part), factor * (count_of(all ^ part) % 2 == 0 ? -1 : 1));
  }
}

}  // namespace

SiteClusters::SiteClusters(const Adjacency& adjacency, int sites)
    : adjacency_(adjacency), sites_(sites), slices_(estimate() / adjacency.sites() / (1 << 19) + 1) {}

std::uint64_t SiteClusters::estimate() const {
  const std::uint64_t enough = adjacency_.sites() << 12;
  constexpr std::uint64_t most = std::uint64_t{1} << 40;
  std::uint64_t fewer = 1;
  std::uint64_t count = adjacency_.sites();
  int size = 1;
  for (; size < sites_ && count > 0 && count < enough; ++size) {
    fewer = std::exchange(count, 0);
    for (int root = 0; root < adjacency_.sites(); ++root) {
      const ClusterWalk walk(patch_around(adjacency_, root, size + 1), [&](const Multigraph& cluster, int) {
        count += cluster.vertices > size ? 1 : 0;
        return cluster.vertices <= size;
      });
      if (walk.too_dense) return most;
    }
  }
  UInt128 guess = count;
  for (; size < sites_; ++size) guess = std::min<UInt128>(guess * count / fewer, most);
  return guess;
}

void SiteClusters::count(std::size_t begin, std::size_t end, Table& rows) const {
  // factors[t][V - |D|], by Pascal's rule
  std::vector factors(sites_ * adjacency_.max_neighbours() + 1, std::vector<Integer>(sites_, 1));
  for (std::size_t t = 1; t < factors.size(); ++t) {
    factors[t] = factors[t - 1];
    for (int room = 1; room < sites_; ++room) factors[t][room].add_product(factors[t - 1][room - 1], -1);
  }
  const int dealt_size = std::max(sites_ - 4, 1);  // clusters of this size go to the slices in turn
  ShapeSums sums;
  for (std::size_t item = begin; item < end; ++item) {
    const std::size_t slice = item % slices_;
    std::size_t dealt = 0;
    const auto add = [&](const Multigraph& cluster, int perimeter) {
      if (cluster.vertices == dealt_size && dealt++ % slices_ != slice) return false;
      if (cluster.vertices >= dealt_size || slice == 0)
        sums.add(cluster, factors[perimeter][sites_ - cluster.vertices]);
      return cluster.vertices < sites_;
    };
    const ClusterWalk walk(patch_around(adjacency_, static_cast<int>(item / slices_), sites_), add);
    if (walk.too_dense) insert_integer(rows, too_dense, 1);
  }
  sums.write(rows);
}

void replace_weightless(const Table& clusters, std::size_t begin, std::size_t end, int order, Table& rows) {
  ShapeSums sums;
  for (std::size_t row = begin; row < end; ++row) {
    auto [key, value] = clusters[row];
    const Multigraph cluster = Multigraph::from_key(key);
    const Integer factor = Integer::take_from(value);
    if (least_order(cluster) > order) {
      add_parts(cluster, factor, sums);
    } else {
      sums.add(cluster, factor);
    }
  }
  sums.write(rows);
}

}  // namespace lcse
