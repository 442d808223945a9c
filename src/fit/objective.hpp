// How well given parameters describe the chosen samples, once the amplitudes have been solved for.
#pragma once

#include "fit/problem.hpp"

namespace lcse {

/// The samples of one curve that a fit uses.
struct Part {
  std::size_t curve = 0;
  Samples samples;       ///< never empty
  double noise = 1;      ///< the size of a weighted residual; misfits count in units of it
  double scatter = 0;    ///< of the data, relative
  double tolerance = 0;  ///< the relative spread of the approximants up to which a sample is trusted
};

struct Solution {
  Couplings parameters;
  Vector amplitudes{};
  Vector residuals{};        ///< data less model in units of the noise, part by part, and then the priors
  double misfit = infinity;  ///< the sum of their squares
  double doubt = 0;          ///< the same sum over the spread of the approximants

  /// Ranks solutions, so that none wins by fitting noise where the series has failed. The doubt is capped because a
  /// fit far closer than the spread is no accident.
  [[nodiscard]] double cost() const { return misfit + std::min(doubt, 2 * misfit); }
};

/// A fit needs this many more points than it has unknowns.
inline constexpr std::size_t spare_points = 2;

/// It refers to the problem, and is meant to be copied and changed.
struct Objective {
  Objective(const Problem& whole, std::vector<Part> chosen);

  /// Switches on the terms of these alternatives and no other optional ones, with priors `leeway` times as wide.
  void select(const Selection& alternatives, double leeway);
  /// The same fit to one part alone.
  [[nodiscard]] Objective only(std::size_t part) const;
  /// Few samples that give roughly the same fit, and no screening: for a search.
  [[nodiscard]] Objective coarse(std::size_t samples) const;

  [[nodiscard]] const Theory& theory(const Part& part) const;
  /// One for each part.
  [[nodiscard]] std::vector<Prediction> predict(const Couplings& parameters, bool detailed = false) const;
  [[nodiscard]] Solution at(const Couplings& parameters) const { return at(parameters, predict(parameters)); }
  [[nodiscard]] Solution at(const Couplings& parameters, const std::vector<Prediction>& predictions) const;
  /// The derivative of the model by one amplitude, in the rows and units of the residuals.
  [[nodiscard]] Vector column(std::size_t amplitude, const Couplings& parameters,
                              const std::vector<Prediction>& predictions) const;
  /// The rows of a solution's residuals that belong to one part.
  [[nodiscard]] std::span<const double> rows_of(std::size_t part, const Vector& residuals) const;
  /// A solution's misfit without the priors.
  [[nodiscard]] double data_misfit(const Solution& solution) const;

  [[nodiscard]] double natural_step(const Couplings& parameters, int parameter) const;
  [[nodiscard]] double lowest_temperature() const;
  /// The amplitudes that are solved for and that some part has.
  [[nodiscard]] std::vector<std::size_t> open_amplitudes() const;
  /// The number of free parameters, and of open amplitudes that no prior holds.
  [[nodiscard]] std::size_t unknowns() const;
  [[nodiscard]] std::size_t samples() const;
  /// The misfit of a model that is zero.
  [[nodiscard]] double signal() const;
  /// The work for one solution, in the measure of Theory::cost.
  [[nodiscard]] double cost() const;

  const Problem* problem;
  std::vector<Part> parts;
  Selection selection;
  Constraints constraints;
  std::vector<Range> ranges;     ///< of the amplitudes
  Vector widths;                 ///< of their priors
  bool cold_points = true;       ///< whether what those say of an amplitude counts
  bool shorter = false;          ///< whether the series have one order less
  bool to_ground_state = false;  ///< whether the curves that have a theory down to T = 0 use it
  Screening screening = Screening::on;
};

/// The free parameter of the model in which two solutions differ most, and that difference in natural steps.
std::pair<int, double> widest_gap(const Objective& objective, const Couplings& a, const Couplings& b);

/// Two ends of a search that differ by less than this are one.
inline constexpr double same_place = 0.02;

inline double sum_of_squares(std::span<const double> values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

}  // namespace lcse
