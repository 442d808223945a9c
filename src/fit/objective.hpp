// How well given couplings describe the data, once g and the background have been solved for.
//
// chi(T) = curie_unit * g^2 * (chi / beta) / T + constant + tail / T
#pragma once

#include <array>

#include "fit/constraints.hpp"
#include "fit/samples.hpp"

namespace lcse {

/// The parameters in which chi is linear.
enum Amplitude : std::uint8_t { g_squared, constant_term, curie_tail };
inline constexpr std::size_t amplitude_count = 3;
using Amplitudes = std::array<double, amplitude_count>;
using AmplitudeRanges = std::array<Range, amplitude_count>;

/// chi in emu/mol, given chi / beta.
double molar_chi(const Amplitudes& amplitudes, double chi_over_beta, double temperature);

/// The series chi / beta, ready for any couplings.
class SusceptibilityModel {
 public:
  SusceptibilityModel(const Model& model, const Series& series, PadeOptions options);
  [[nodiscard]] Resummation at(const Couplings& couplings, Screening screening = Screening::on) const;
  [[nodiscard]] const NumericSeries& series() const { return series_; }
  [[nodiscard]] const EnergyScale& scale() const { return scale_; }

 private:
  NumericSeries series_;
  EnergyScale scale_;
  PadeOptions options_;
};

struct Solution {
  Couplings couplings;
  Amplitudes amplitudes{};
  Vector residuals;          ///< weighted, data less model
  double misfit = infinity;  ///< the sum of their squares
  double doubt = 0;          ///< the same sum over the spread of the approximants

  /// Ranks solutions, so that none wins by fitting noise where the series has failed. The doubt is capped because a
  /// fit far closer than the spread is no accident.
  [[nodiscard]] double cost() const { return misfit + std::min(doubt, 2 * misfit); }
};

/// A fit needs this many more points than it has parameters.
inline constexpr std::size_t spare_points = 2;

/// It refers to the model and the samples, and is cheap to copy and change.
struct Objective {
  [[nodiscard]] Solution at(const Couplings& couplings) const;
  [[nodiscard]] Solution at(const Couplings& couplings, const Resummation& resummation) const;
  /// The solution at couplings close to those of `base`, with the same approximants left out.
  [[nodiscard]] Solution beside(const Resummation& base, const Couplings& couplings) const;
  /// The derivative of the weighted model by each amplitude, given chi / beta at each sample.
  [[nodiscard]] Vector column(std::size_t amplitude, const Vector& chi_over_beta) const;
  /// The change in a coupling that alters the curve markedly.
  [[nodiscard]] double natural_step(const Couplings& couplings, int coupling) const;
  /// The number of free couplings and amplitudes.
  [[nodiscard]] std::size_t parameters() const;

  const SusceptibilityModel* model = nullptr;
  SampleView samples;
  Constraints constraints;
  AmplitudeRanges ranges;
  Screening screening = Screening::on;
  std::optional<std::size_t> single;  ///< one approximant in place of the median
};

}  // namespace lcse
