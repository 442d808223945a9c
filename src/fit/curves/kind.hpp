// All that a fit must know about a kind of curve. Each kind has a file in this folder, which defines its rules.
#pragma once

#include "fit/advice.hpp"
#include "fit/curves/curve.hpp"
#include "observables/common/question.hpp"

namespace lcse {

struct Problem;

struct KindRules {
  Quantity quantity;          ///< what the forward model is asked for
  double unit;                ///< of that quantity, in the unit of the curve
  double systematic;          ///< the usual size of the smooth error of a measurement, relative
  double correlation_length;  ///< of that error: in ln T, or else as a fraction of the whole curve
  double tolerance;           ///< the relative error of the forward model up to which a point is fitted
  std::size_t bins;           ///< at most, where each needs a sum of its own
  void (*set_sizes)(Samples&);
  /// Adds the terms that the curve may hold beside the magnet.
  void (*add_terms)(Problem&, std::size_t curve);
  /// Removes the points that are of no use, whatever the couplings. It may be null.
  void (*restrict)(const Curve&, Samples&);
  std::array<Remedy, 2> remedies;  ///< for a poor fit
};

extern const KindRules susceptibility_rules;
extern const KindRules differential_susceptibility_rules;
extern const KindRules magnetisation_rules;
extern const KindRules specific_heat_rules;
extern const KindRules powder_scattering_rules;
extern const KindRules crystal_scattering_rules;

const KindRules& rules_of(CurveKind kind);

/// The size of a point is the value of its neighbours, but at least `floor`. Its own noise would bias the fit
/// downwards.
void size_by_neighbours(Samples& samples, double floor);

}  // namespace lcse
