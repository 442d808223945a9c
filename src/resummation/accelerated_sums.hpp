// The limit of a few partial sums, such as those of a linked-cluster expansion, with its error.
#pragma once

#include <span>

#include "resummation/resummation.hpp"

namespace lcse {

/// The mean of the last sum and of its transforms by Wynn's rule, each weighted by how little it still changes. It is
/// a continuous function of the sums, which a fit needs. The error of a single sum is its size.
Estimate accelerated_limit(std::span<const double> sums);

/// The mean with weights that go as error^-power. Its error covers the scatter of the values too.
Estimate mean_by_errors(std::span<const Estimate> estimates, int power);

}  // namespace lcse
