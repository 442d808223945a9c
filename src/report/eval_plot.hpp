// The picture of an evaluation: a curve in temperature, S(k) along a path, or a map of S(k).
#pragma once

#include "analysis/evaluation.hpp"
#include "report/plot.hpp"

namespace lcse {

/// "J1 = 6.1, J2 = 14.9", with subscripts.
std::string couplings_label(const Model& model, const Couplings& couplings, std::string_view unit = "");

/// A map is drawn at one temperature, which `map` counts from 0.
Plot plot_of(const Evaluation& evaluation, std::size_t map = 0);

/// With a panel for each temperature of a map.
Picture picture_of(const Evaluation& evaluation);

}  // namespace lcse
