#include "routes/one_coupling/site_clusters.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "algebra/integer_rows.hpp"
#include "graphs/canonical.hpp"
#include "graphs/topology.hpp"
#include "routes/one_coupling/cluster_walk.hpp"

namespace lcse {
namespace {

/// Walks over the clusters that hold the root, as graphs. False if one has more bonds than a Multigraph can hold.
template <class Visitor>
bool walk_graphs(const Adjacency& adjacency, int root, int sites, const Visitor& visit) {
  const SitePatch patch(adjacency, root, sites);
  std::vector<int> vertex_of(patch.sites.size());  // holds only while that vertex of the cluster is this site
  std::vector<int> bonds_before(sites + 1);
  Multigraph cluster;
  bool fits = true;
  const ClusterWalk walk(patch, [&](std::span<const int> members, int perimeter) {
    const int newest = vertex_of[members.back()] = static_cast<int>(members.size()) - 1;
    cluster.vertices = newest + 1;
    cluster.size = bonds_before[newest];
    for (const int other : patch.neighbours[members.back()]) {
      if (vertex_of[other] >= newest || members[vertex_of[other]] != other) continue;
      fits = fits && cluster.size < std::ssize(cluster.edges);
      if (fits) cluster.append(vertex_of[other], newest);
    }
    bonds_before[newest + 1] = cluster.size;
    return fits && visit(cluster, perimeter);
  });
  return fits;
}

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
      const bool fits = walk_graphs(adjacency_, root, size + 1, [&](const Multigraph& cluster, int) {
        count += cluster.vertices > size ? 1 : 0;
        return cluster.vertices <= size;
      });
      if (!fits) return most;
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
    if (!walk_graphs(adjacency_, static_cast<int>(item / slices_), sites_, add)) insert_integer(rows, too_dense, 1);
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
