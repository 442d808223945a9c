// The lattice sums of one order from traces of clusters of sites (site_clusters.hpp), as steps.
#pragma once

#include <optional>
#include <utility>

#include "embed/sum_steps.hpp"

namespace lcse {

class SiteSums {
 public:
  /// Lists the clusters with up to so many sites. Gives nothing if they cannot serve these channels, or, unless they
  /// are `wanted`, if the skeletons are quicker.
  static std::optional<SiteSums> choose(const Embedding& embedding, const Channels& channels, int sites,
                                        std::optional<bool> wanted);

  /// As sum_closed_graphs, which is left the graphs with more vertices.
  [[nodiscard]] ClosedSums with_larger_graphs(const Cumulants& cumulants, const InverseSusceptibility& inverse) const;

 private:
  SiteSums(Embedding embedding, const Channels& channels, int sites, const Table& shapes)
      : embedding_(std::move(embedding)), channels_(channels), sites_(sites), shapes_(shapes) {}

  Embedding embedding_;
  Channels channels_;
  int sites_;
  const Table& shapes_;
};

}  // namespace lcse
