// S(k, omega) from the frequency moments m_r. By the fluctuation-dissipation theorem,
//
//     S(k, omega) = omega / (1 - exp(-omega / T)) * R(k, omega),
//
// where the relaxation function R is even in omega, so that detailed balance is exact. The integral of R is chi(k), and
// that of omega^2l R is 2 m_(2l-1). R is written as a continued fraction. Its levels vary with T far less than the
// moments do, so they are resummed in their place, except for the first.
#pragma once

#include <optional>

#include "observables/scattering/correlations.hpp"

namespace lcse {

/// The lowest order of the dynamics that gives one level.
inline constexpr int lowest_spectrum_order = 2;

/// The spectrum at one temperature and probe.
struct LineShape {
  /// For each frequency. The spread is the largest change that another termination of the fraction makes, together with
  /// the spread of the resummed series.
  std::vector<Estimate> values;
  Vector bare_series;      ///< the same from the plain sums of the moments
  int levels = 0;          ///< that come from the series; none if all the weight is at omega = 0, which `values` omits
  double sensitivity = 0;  ///< the share of the weight that another termination moves
};

struct LinesWanted {
  Vector temperatures;
  Vector frequencies;         ///< in the unit of the couplings
  std::optional<int> levels;  ///< at most so many; by default all that are known well
  bool bare_series = false;
};

class Spectra {
 public:
  Spectra(const Model& model, const Series& dynamics, const Couplings& couplings, const PadeOptions& options,
          const Scatterers& scatterers);

  /// A line for each temperature. That of a powder is the mean over directions.
  [[nodiscard]] std::vector<LineShape> lines(const Probe& probe, const LinesWanted& wanted) const;
  /// Down to where the approximants of chi(k) and the first moment agree within the tolerance.
  [[nodiscard]] double trusted_temperature(const Probe& probe, double tolerance) const;
  /// The root mean square of the frequency, over all k and at infinite temperature.
  [[nodiscard]] double width() const;

 private:
  /// The resummed series of one probe.
  struct Relaxation {
    Relaxation(const std::vector<ScaledSeries>& moments, const PadeOptions& options, int most_levels);
    /// As many as are positive and known within `tolerance`, in units of the energy scale squared.
    [[nodiscard]] std::vector<Estimate> levels_at(double temperature, int most, double tolerance) const;

    std::vector<ScaledSeries> even_moments;  ///< of R, times T and in units of the energy scale
    Resummation weight;                      ///< the first of them, chi(k) / beta
    Resummation second_moment;
    std::vector<Resummation> deeper_levels;  ///< from the second on
  };

  [[nodiscard]] static LineShape line_of(const Relaxation& relaxation, double temperature, int levels,
                                         const LinesWanted& wanted);
  [[nodiscard]] std::vector<LineShape> powder_lines(double q, const std::vector<int>& levels,
                                                    const LinesWanted& wanted) const;

  PadeOptions options_;
  Correlations correlations_;
  PairValues values_;
  Relaxation on_site_;
  double longest_bond_ = 0;
};

}  // namespace lcse
