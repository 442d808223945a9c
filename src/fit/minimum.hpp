// One minimum of a fit, with its errors.
#pragma once

#include "fit/drift.hpp"
#include "observables/scattering/ordering.hpp"

namespace lcse {

/// One line of a fit's results.
struct FittedValue {
  double value = 0;
  double error = 0;             ///< one standard deviation, in all
  double series_error = 0;      ///< the part that comes from summing a finite series
  double background_error = 0;  ///< the part from a constant or a tail in chi that is not fitted but may be there
  bool loose = false;           ///< for a parameter of the model: whether the data fail to fix it
};

struct CurveQuality {
  double rms = 0;             ///< the weighted residuals, relative to the values
  double sum_of_squares = 0;  ///< of the weighted residuals
  double spread = 0;          ///< of the approximants, relative, at the coldest sample or else the worst
};

struct Minimum {
  Solution solution;
  std::vector<FittedValue> values{};    ///< of Problem::unknowns
  Vectors correlations{};               ///< among the free ones
  std::vector<CurveQuality> quality{};  ///< for each curve
  double excess = 0;                    ///< the rise in chi-squared over the best minimum
  double gain_with_other_terms = 0;     ///< how much better it would score with other backgrounds
  std::vector<Couplings> images{};      ///< other parameters that give the same curves
  bool ordering_known = false;          ///< whether the results can tell if it orders
  std::optional<Ordering> ordering{};
  std::optional<Drift> cold_end_drift{};  ///< this and the next are there if they are alarming
  std::optional<Drift> order_drift{};
};

/// A minimum whose chi-squared exceeds the best one's by less than this fits as well as it does.
inline constexpr double insignificant_excess = 9;

/// The places among Problem::unknowns of those that the objective fits.
std::vector<std::size_t> free_places(const Objective& objective);

/// `variance` is that of a residual.
Minimum minimum_with_errors(const Objective& objective, const Solution& solution, double variance);

}  // namespace lcse
