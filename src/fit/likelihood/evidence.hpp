// What the data decide beside the parameters, each by its Bayesian evidence: the terms that are fitted, the size of
// each curve's smooth error, and whether a sweep must lose its cold end.
#pragma once

#include "fit/likelihood/linearised.hpp"

namespace lcse {

/// The selection of the objective first, and then all that differ from it in one choice or two.
std::vector<Selection> nearby_selections(const Objective& objective, bool with_omitted);

/// Changes the objective of `linear` to the likeliest one.
void choose_by_evidence(Linearised& linear);

}  // namespace lcse
