// The measured points, and what they show before any model is fitted.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/curve_kind.hpp"
#include "resummation/linear.hpp"

namespace lcse {

/// A measured point, or the mean of a few neighbours, which is called a bin. Values are per mole of magnetic ions: chi
/// in emu/mol, C in J/(mol K), and M in Bohr magnetons per ion.
struct Sample {
  double temperature = 0;     ///< K
  double value = 0;           ///< in the unit of its kind
  double weight = 1;          ///< in proportion to 1 / noise
  double field = 0;           ///< tesla
  std::array<double, 3> q{};  ///< {Q, 0, 0} in 1/angstrom for a powder, {h, k, l} for a crystal
  std::size_t first = 0;      ///< it stands for `count` points of its curve, from this one on
  std::size_t count = 1;
  double error = 0;  ///< of a point, its error bar or 0; of a bin, its noise
  double size = 1;   ///< what a relative error refers to: mostly the value, without its noise
};

/// In rising order of what is swept, unless their owner says otherwise.
using Samples = std::vector<Sample>;
using SampleView = std::span<const Sample>;

/// What is swept: the temperature, the field or Q. A crystal's points are simply numbered.
double abscissa(const Sample& sample, CurveKind kind);

/// How far apart two samples lie: in ln T, in the field, in Q or in h, k, l.
double distance_between(const Sample& a, const Sample& b, CurveKind kind);

/// The samples of a sweep in temperature from `lowest` to `highest`, both included.
SampleView between(SampleView samples, double lowest, double highest);

/// Averages over about `count` intervals at most. In temperature they are narrower at the hot end, which may be all
/// that a series reaches.
Samples binned(SampleView samples, CurveKind kind, std::size_t count);

/// At most `count` of the samples, evenly chosen.
Samples thinned(SampleView samples, std::size_t count);

/// The sum of (weight * value)^2, which turns a sum of squared weighted residuals into a relative one.
double signal_of(SampleView samples);

/// The value at x of the parabola through three points.
double parabola_at(double x, const std::array<double, 3>& places, const std::array<double, 3>& values);

/// chi = C / (T + T_CW), so T_CW is positive for an antiferromagnet.
struct CurieWeiss {
  double curie_constant = 0;
  double temperature = 0;
  double fitted_above = 0;
};

/// A straight line through 1 / chi above a third of the highest temperature. Nothing if 1 / chi does not rise there.
std::optional<CurieWeiss> fit_curie_weiss(SampleView samples);

}  // namespace lcse
