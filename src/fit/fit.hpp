// From measured curves to couplings. docs/fitting.md describes the method.
#pragma once

#include "fit/errors/minimum.hpp"
#include "fit/search/landscape.hpp"

namespace lcse {

/// What became of one curve.
struct FittedCurve {
  std::vector<bool> fitted;  ///< for each of its points
  std::size_t points = 0;    ///< how many are; none if the series does not reach the curve
  Range range{0, 0};         ///< of what is swept, over those
  ColdLimit cold_limit = ColdLimit::data;
  std::optional<double> kink{};  ///< K
  double tolerance = 0;
  double scatter = 0;     ///< of the points, relative
  double systematic = 0;  ///< the size of its smooth error, relative
  Vector shares{};        ///< its fraction of what is known of each unknown
};

/// A measurement on which the two best minima differ.
struct Separation {
  CurveKind kind = CurveKind::specific_heat;
  Sample where;           ///< its temperature, and its field or Q
  double difference = 0;  ///< relative
};

/// A fitted g that no ion of the model has, which points to a wrong unit.
struct ImplausibleG {
  std::string name;
  double value = 0;
  std::optional<double> largest{};  ///< for an ion whose g is not near 2: the most that it can be
};

struct Fit {
  [[nodiscard]] const Model& model() const { return problem->model; }
  [[nodiscard]] Couplings couplings_of(const Minimum& minimum) const {
    return leading(minimum.solution.parameters, problem->scale.couplings());
  }
  /// The whole model of a curve at any samples, with the error of the forward model.
  [[nodiscard]] std::vector<Estimate> predict(const Minimum& minimum, std::size_t curve, SampleView samples) const;
  /// The part of that which is not the magnet's.
  [[nodiscard]] double background(const Minimum& minimum, std::size_t curve, const Sample& sample) const;
  /// The value of the first unknown with this role, or zero.
  [[nodiscard]] FittedValue value_of(const Minimum& minimum, Role role) const;
  /// Whether every minimum that fits as well as the best one excludes zero for this parameter.
  [[nodiscard]] bool needs(std::size_t parameter) const;

  std::shared_ptr<const Problem> problem;
  FitSettings settings;
  std::vector<FittedCurve> curves{};
  double lowest_temperature = 0;            ///< of any sample that is fitted
  Selection selection{};                    ///< of terms; this and the next are those of the best minimum
  std::vector<std::size_t> free{};          ///< the places of the unknowns that were fitted
  std::vector<Minimum> minima{};            ///< best first, and never empty
  bool beyond_reach = false;                ///< the data lie below the temperatures that the series reaches
  std::optional<CurieWeiss> curie_weiss{};  ///< of the first susceptibility
  std::optional<Landscape> landscape{};
  std::vector<Separation> separations{};      ///< the most telling first
  std::vector<std::string> missing_series{};  ///< with which more measurements could be compared
  std::optional<ImplausibleG> implausible_g{};
  std::vector<Warning> warnings{};  ///< the likeliest cause first
};

/// The spin must not be symbolic. Throws FitError if no fit can be made.
Fit fit_curves(const Results& results, std::vector<Curve> curves, const FitSettings& settings);

/// Throws FitError for what can be seen to be wrong before the series are there: of those, it needs only the orders.
void check_curves(std::vector<Curve> curves, const Results& results, const FitSettings& settings);

}  // namespace lcse
