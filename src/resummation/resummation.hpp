// One estimate from many Pade approximants: the median of those that are sound, and their spread.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "resummation/pade.hpp"

namespace lcse {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

struct PadeOptions {
  /// Empty for the near-diagonal approximants of the top two orders.
  std::vector<Degrees> approximants;
  /// An approximant with a zero and a pole closer than this is defective.
  double pair_distance = 0.01;
  /// The coupling J for which that distance is measured in beta J. By default it is the strongest bond.
  std::optional<int> pair_unit;
};

/// The approximants with |L - M| <= distance and L + M equal to the order or one less.
std::vector<Degrees> near_diagonal(int order, int distance = 4);

/// x^leading_power * (c_0 + c_1 x + ...), where x = energy / T.
struct ScaledSeries {
  Coefficients coefficients;
  int leading_power = 0;
  double energy = 0;
  double pair_unit = 1;  ///< turns a distance in x into one that compares with PadeOptions::pair_distance
};

struct Approximant {
  Approximant(const ScaledSeries& series, Degrees wanted);
  /// Finds the zeros and poles, and from them the members below.
  void screen(const ScaledSeries& series, double pair_distance);
  /// Whether it has no close pair, and no real pole between 0 and x.
  [[nodiscard]] bool sound_at(double x) const { return !defective && x < first_pole; }

  Degrees degrees;
  Pade pade;
  bool defective = false;
  double first_pole = infinity;       ///< on the positive real axis
  double first_lone_pole = infinity;  ///< the same, among poles that no zero cancels
};

struct Estimate {
  double value = 0;
  double spread = 0;  ///< the distance from the median within which three quarters of the approximants lie
};

/// It sorts the values. The spread of none is infinite.
Estimate median_and_spread(std::span<double> values);

/// Screening costs ten times as much as the approximants, and a coarse search can rely on the median alone.
enum class Screening : std::uint8_t { off, on };

/// The relative spread up to which approximants are trusted, unless the user says otherwise.
inline constexpr double pade_tolerance = 0.005;

/// Coming from far above `energy`, the last temperature before the first that is not trusted; 0 if all are. The steps
/// are about 1 %, and longer if the test is slow.
double lowest_trusted_temperature(double energy, bool is_slow, const std::function<bool(double)>& is_trusted);

class Resummation {
 public:
  Resummation(const ScaledSeries& series, const PadeOptions& options, Screening screening = Screening::on);

  [[nodiscard]] Estimate at(double temperature) const;
  [[nodiscard]] double value_of(const Approximant& approximant, double temperature) const;
  [[nodiscard]] double bare_series_at(double temperature) const;
  /// Coming from above, the temperature at which the spread first passes `tolerance` times the value; 0 if never.
  [[nodiscard]] double trusted_temperature(double tolerance) const;

  [[nodiscard]] const ScaledSeries& series() const { return series_; }
  [[nodiscard]] const std::vector<Approximant>& approximants() const { return approximants_; }

 private:
  [[nodiscard]] double leading_factor(double x) const;

  ScaledSeries series_;
  std::vector<Approximant> approximants_;
};

}  // namespace lcse
