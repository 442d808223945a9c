// The misfit on a grid over two parameters, for the median and for each approximant.
#pragma once

#include <string>

#include "fit/likelihood/objective.hpp"

namespace lcse {

double value_of(const Parameter& parameter, const Problem& problem, const Solution& solution);

/// Misfits are sums of squared residuals in the weights of the first curve.
struct LandscapePoint {
  Couplings parameters;  ///< any that the axes leave free are refitted at each point
  double median_misfit;  ///< infinite outside the bounds
  double median_g;
  Vector misfits;                   ///< of each approximant; infinite for one that is defective or has a pole in range
  std::optional<std::size_t> best;  ///< the approximant with the least misfit
  double best_g;

  [[nodiscard]] double best_misfit() const { return best ? misfits[*best] : infinity; }
};

struct Landscape {
  std::array<GridAxis, 2> axes;
  double signal = 0;                   ///< the misfit of a model that is zero
  std::vector<Degrees> approximants;   ///< of the first curve; empty if only the median was mapped
  std::vector<LandscapePoint> points;  ///< the first axis runs fastest
  std::vector<std::size_t> valleys;    ///< the points at which the best approximant's misfit has a minimum, best first

  [[nodiscard]] double coordinate(std::size_t point, int axis) const;
};

enum class Layers : std::uint8_t { median, all };

/// `minima` are the starts for parameters that the axes leave free.
Landscape map_landscape(const Objective& objective, const std::array<GridAxis, 2>& axes, Layers layers,
                        const std::vector<Solution>& minima, int threads);

/// Axes that show the minima well: with two free couplings one of them against T_CW, along which the valleys lie
/// level; with more, the two strongest; with one, that against g. Nothing if there are no two such parameters.
std::optional<std::array<GridAxis, 2>> axes_around(const Objective& objective, const std::vector<Solution>& minima);

}  // namespace lcse
