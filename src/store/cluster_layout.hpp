// The shapes and factors under /series/clusters, as docs/results-file.md describes them.
#pragma once

#include "model/results.hpp"
#include "store/dataset.hpp"

namespace lcse {

void encode_clusters(Datasets& datasets, const std::string& group, const std::vector<ClusterSums>& all);
/// Nothing if the group has none. Throws std::logic_error if they are malformed.
std::vector<ClusterSums> decode_clusters(const Datasets& datasets, const std::string& group, const Lattice& lattice);

}  // namespace lcse
