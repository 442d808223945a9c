// A walk over the connected clusters of a lattice, each once per cell.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "model/adjacency.hpp"

namespace lcse {

/// A site anywhere in the lattice: its cell, and its number in the cell.
using PlacedSite = std::pair<Cell, int>;

PlacedSite shifted(PlacedSite site, const Cell& by);

/// The sites around a root, which is number 0, with the neighbours of those that a cluster can hold. So that each
/// cluster is met once, these are the sites that follow the root in the order of cells.
struct SitePatch {
  SitePatch(const Adjacency& adjacency, int root, int cluster_size);

  std::vector<PlacedSite> sites;
  std::vector<std::vector<int>> neighbours;
};

/// Visits the clusters that hold the root, by the method of Redelmeier, Discrete Math. 36, 191 (1981): a cluster grows
/// by each untried site that touches it, and those tried before stay out. `visit(members, perimeter)` gets the sites of
/// the cluster, the newest last, and the number that touch it from outside. It says whether to grow any further.
template <class Visitor>
class ClusterWalk {
 public:
  ClusterWalk(const SitePatch& patch, Visitor visit) : patch_(patch), visit_(visit), touches_(patch.sites.size()) {
    touches_[0] = 1;
    grow(0, 1);
  }

 private:
  void grow(std::size_t first_untried, int perimeter) {
    const std::size_t queued = queue_.size();
    for (std::size_t next = first_untried; next < queued; ++next) {
      const int site = queue_[next];
      int touching = perimeter - 1;
      members_.push_back(site);
      for (const int other : patch_.neighbours[site]) {
        if (touches_[other]++ > 0) continue;
        ++touching;
        if (!patch_.neighbours[other].empty()) queue_.push_back(other);
      }
      if (visit_(std::span<const int>(members_), touching)) grow(next + 1, touching);
      for (const int other : patch_.neighbours[site]) --touches_[other];
      queue_.resize(queued);
      members_.pop_back();
    }
  }

  const SitePatch& patch_;
  Visitor visit_;
  std::vector<int> touches_;  // neighbours in the cluster
  std::vector<int> queue_{0};
  std::vector<int> members_;
};

}  // namespace lcse
