// Where the results have both a series and clusters, each point takes the one with the smaller error.
#pragma once

#include "observables/common/method.hpp"

namespace lcse {

/// The clusters are solved only when a point needs more than the series gives.
MethodPointer series_or_clusters(MethodPointer series, MethodPointer clusters);

}  // namespace lcse
