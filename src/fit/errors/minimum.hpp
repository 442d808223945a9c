// One minimum of a fit, with its errors.
#pragma once

#include "fit/likelihood/linearised.hpp"
#include "observables/scattering/ordering.hpp"

namespace lcse {

/// One line of a fit's results.
struct FittedValue {
  /// Whether the data exclude zero, by three errors.
  [[nodiscard]] bool is_needed() const { return value * value > thresholds::significant * error * error; }

  double value = 0;
  double error = 0;             ///< one standard deviation, in all
  double series_error = 0;      ///< the part that comes from the error of the forward model
  double background_error = 0;  ///< the part from impurities and a constant in chi that are not fitted but may be there
  bool loose = false;           ///< for a parameter of the model: whether the data fail to fix it
};

struct CurveQuality {
  double rms = 0;                 ///< the weighted residuals of the measured points, relative to the values
  double sum_of_squares = 0;      ///< of the weighted residuals
  double spread = 0;              ///< the largest relative error of the forward model
  bool methods_disagree = false;  ///< at any point, as in Predicted
};

struct Minimum {
  Solution solution;
  std::vector<std::size_t> free{};      ///< the places of the unknowns that were fitted
  std::vector<FittedValue> values{};    ///< of Problem::unknowns
  Vectors correlations{};               ///< among all of those
  std::vector<CurveQuality> quality{};  ///< for each curve
  double excess = 0;                    ///< its score, less that of the best minimum
  std::vector<Couplings> images{};      ///< other parameters that give the same curves
  bool ordering_known = false;          ///< whether the results can tell if it orders
  std::optional<Ordering> ordering{};   ///< its error includes those of the couplings
  /// For each curve of chi along an axis or in a plane, T_CW in that direction.
  std::vector<std::optional<Estimate>> directed_curie_weiss{};
};

/// Sets `free`, `values` and `correlations`.
Minimum minimum_with_errors(const Linearised& linear, const Solution& solution);

}  // namespace lcse
