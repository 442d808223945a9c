// The bins of one curve that a fit uses, and the covariance of their errors:
//
//   C_ij = (noise_i^2 + r^2 s^2 size_i^2 + e_i^2) delta_ij + ((s^2 + c^2 t^2 / (T_i T_j)) size_i size_j + e_i e_j)
//   rho_ij
//
// s and c are the two parts of SmoothError, r is `rough_fraction`, t is the lowest temperature, and e is the error of
// the forward model. rho is Matern's correlation (1 + d) exp(-d), with d = sqrt(3) distance / length.
#pragma once

#include "fit/likelihood/least_squares.hpp"

namespace lcse {

/// The smooth error of a curve, relative to its values, has two parts.
struct SmoothError {
  bool operator==(const SmoothError&) const = default;

  double flat = 0;  ///< the same everywhere, as from the instrument
  double cold = 0;  ///< at the coldest point, and falling as 1 / T, as from something that the model lacks
};

struct Part {
  /// Sets `whitening`, after a change of `systematic` or of `model_errors`.
  void factorise(const Problem& problem);
  /// Keeps the first samples, and so leaves out the cold end of a sweep.
  void shorten(std::size_t count, ColdLimit reason);
  /// What it adds to a score beside chi-squared: for the points that it does not test, and for a smooth error that is
  /// not the usual one.
  [[nodiscard]] double penalty(const Problem& problem) const;
  /// The root mean square of its smooth error.
  [[nodiscard]] double typical_systematic() const;
  /// The measured points for which its bins stand, in rising order.
  [[nodiscard]] Samples measured_points(const Problem& problem) const;

  std::size_t curve = 0;
  Samples samples;          ///< in the order of CurvePoints::bins; there may be none
  std::size_t offered = 0;  ///< how many there would be if the forward model held everywhere
  ColdLimit limit = ColdLimit::data;
  SmoothError systematic{};
  Vector model_errors{};
  /// Descents use the quick and smooth values of the forward model, plus these differences to its best ones.
  Vector offsets{};
  Screening screening = Screening::off;  ///< `on` if the quick values are too far off for that
  std::shared_ptr<const Whitening> whitening{};
  std::shared_ptr<const Whitening> usual_whitening{};  ///< with the usual smooth error
};

/// The user's, or that of its kind.
double usual_systematic(const Curve& curve);

/// The relative error of the forward model up to which a point is fitted.
double tolerance_for(const Problem& problem, std::size_t curve);

/// The offered samples that the theory reaches for this magnet, with its errors. A sweep ends at the first sample that
/// fails, unless its lowest temperature was given. The first `least` samples are kept in any case.
Part within_reach(const Problem& problem, Part offered, const Theory& theory, const Couplings& parameters,
                  Screening screening, std::size_t least);

}  // namespace lcse
