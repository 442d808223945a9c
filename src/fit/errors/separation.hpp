// Which further measurement would best tell the two best minima apart.
#pragma once

#include "fit/fit.hpp"

namespace lcse {

/// The best temperature and field for each kind of measurement that the results can predict, ranked by the difference
/// over the usual precision of that kind. None if there is one minimum.
std::vector<Separation> separations_of(const Fit& fit, const Results& results);

}  // namespace lcse
