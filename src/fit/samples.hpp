// The measured points with their weights, and what they show before any model is fitted.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "analysis/linear.hpp"

namespace lcse {

struct Sample {
  double temperature = 0;  ///< K
  double chi = 0;          ///< emu per mole of spins
  double weight = 1;       ///< multiplies the residual
};

/// Always in order of rising temperature.
using Samples = std::vector<Sample>;
using SampleView = std::span<const Sample>;

enum class Weighting : std::uint8_t {
  relative,  ///< residuals count relative to the largest chi at that temperature or above
  equal,
  errors,
};

inline constexpr std::array weighting_names{"relative", "equal", "errors"};

Samples weighted_samples(const Vector& temperatures, const Vector& chi, const Vector& errors, Weighting weighting);

/// The samples from `lowest` to `highest`, both included.
SampleView between(SampleView samples, double lowest, double highest);

/// At most `count` samples that give nearly the same fit: averages over equal steps in log T.
Samples condensed(SampleView samples, std::size_t count);

/// The sum of (weight * chi)^2, which turns a sum of squared residuals into a relative one.
double signal_of(SampleView samples);

/// The typical relative distance of a point from a smooth curve through its neighbours.
double relative_scatter(SampleView samples);

/// `relative` if the noise grows with chi, and `equal` if it does not or is too small to tell.
Weighting weighting_for_noise(const Vector& temperatures, const Vector& chi);

/// chi = C / (T + T_CW), so T_CW is positive for an antiferromagnet.
struct CurieWeiss {
  double curie_constant = 0;
  double temperature = 0;
  double fitted_above = 0;
};

/// A straight line through 1 / chi above a third of the highest temperature. Nothing if 1 / chi does not rise there.
std::optional<CurieWeiss> fit_curie_weiss(SampleView samples);

}  // namespace lcse
