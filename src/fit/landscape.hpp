// The misfit on a grid over two parameters, for the median and for each approximant.
#pragma once

#include <string>

#include "fit/objective.hpp"

namespace lcse {

/// A parameter of a fit: an amplitude, or a linear combination of the couplings such as one of them or T_CW.
struct Parameter {
  std::string name;
  Vector factors;
  std::optional<Amplitude> amplitude;  ///< for `g_squared`, the parameter is g itself

  [[nodiscard]] double value_in(const Solution& solution) const;
  /// Holds the parameter at a value. Returns false if it is a combination that other conditions decide already.
  bool hold(double value, Constraints& constraints, AmplitudeRanges& ranges) const;
};

struct GridAxis {
  Parameter parameter;
  Vector values;
};

struct LandscapePoint {
  Couplings couplings;   ///< any that the axes leave free are refitted at each point
  double median_misfit;  ///< infinite outside the bounds
  double median_g;
  Vector misfits;                   ///< of each approximant; infinite for one that is defective or has a pole in range
  std::optional<std::size_t> best;  ///< the approximant with the least misfit
  double best_g;

  [[nodiscard]] double best_misfit() const { return best ? misfits[*best] : infinity; }
};

struct Landscape {
  std::array<GridAxis, 2> axes;
  std::vector<Degrees> approximants;   ///< empty if only the median was mapped
  std::vector<LandscapePoint> points;  ///< the first axis runs fastest
  std::vector<std::size_t> valleys;    ///< the points at which the best approximant's misfit has a minimum, best first

  [[nodiscard]] double coordinate(std::size_t point, int axis) const;
};

enum class Layers : std::uint8_t { median, all };

/// `minima` are the starts for couplings that the axes leave free.
Landscape map_landscape(const Objective& objective, const std::array<GridAxis, 2>& axes, Layers layers,
                        const std::vector<Solution>& minima, int threads);

/// Axes that show the minima well: a coupling against T_CW, along which the valleys lie level, or else against g.
/// Nothing if no coupling is free.
std::optional<std::array<GridAxis, 2>> axes_around(const Objective& objective, const std::vector<Solution>& minima,
                                                   const std::vector<std::string>& names, const Parameter& curie_weiss);

}  // namespace lcse
