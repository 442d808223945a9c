// The measured points with their weights, and what they show before any model is fitted.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/curve_kind.hpp"
#include "resummation/linear.hpp"

namespace lcse {

/// A measured point, or the mean of a few neighbours. Values are per mole of magnetic ions: chi in emu/mol, C in
/// J/(mol K), and M in Bohr magnetons per ion.
struct Sample {
  double temperature = 0;     ///< K
  double value = 0;           ///< in the unit of its kind
  double weight = 1;          ///< multiplies the residual
  double field = 0;           ///< tesla
  std::array<double, 3> q{};  ///< {Q, 0, 0} in 1/angstrom for a powder, {h, k, l} for a crystal
  std::size_t first = 0;      ///< it stands for `count` points of its curve, from this one on
  std::size_t count = 1;
};

/// Always in rising order of what is swept.
using Samples = std::vector<Sample>;
using SampleView = std::span<const Sample>;

/// What is swept: the temperature, the field or Q. A crystal's points are simply numbered.
double abscissa(const Sample& sample, CurveKind kind);

enum class Weighting : std::uint8_t {
  relative,  ///< residuals count relative to the value; for chi, to the largest at that temperature or above
  equal,
  errors,
};

inline constexpr std::array weighting_names{"relative", "equal", "errors"};

/// Numbers the samples and gives them weights. `errors` serves Weighting::errors alone.
void set_weights(Samples& samples, CurveKind kind, Weighting weighting, const Vector& errors);

/// `relative` if the noise grows with the value, and `equal` if it does not or is too small to tell.
Weighting weighting_for_noise(SampleView samples, CurveKind kind);

/// The samples of a sweep in temperature from `lowest` to `highest`, both included.
SampleView between(SampleView samples, double lowest, double highest);

/// About `count` samples that give nearly the same fit: averages over equal steps in log T, in the field or in Q.
Samples condensed(SampleView samples, CurveKind kind, std::size_t count);

/// At most `count` of the samples, evenly chosen, with the weight of them all.
Samples thinned(SampleView samples, std::size_t count);

/// The sum of (weight * value)^2, which turns a sum of squared residuals into a relative one.
double signal_of(SampleView samples);

/// The typical distance of a point from a smooth curve through its neighbours, relative to its value.
double relative_scatter(SampleView samples, CurveKind kind);

/// The same distance times the weight: the size of a weighted residual if the model is right.
double weighted_scatter(SampleView samples, CurveKind kind);

/// chi = C / (T + T_CW), so T_CW is positive for an antiferromagnet.
struct CurieWeiss {
  double curie_constant = 0;
  double temperature = 0;
  double fitted_above = 0;
};

/// A straight line through 1 / chi above a third of the highest temperature. Nothing if 1 / chi does not rise there.
std::optional<CurieWeiss> fit_curie_weiss(SampleView samples);

}  // namespace lcse
