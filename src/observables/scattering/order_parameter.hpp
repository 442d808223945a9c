// The pattern of spins that responds most strongly at a wave vector, in an anisotropic model. It is the leading
// eigenvector of chi_ab(k), as a matrix over the sites of the cell and the three axes.
#pragma once

#include "observables/scattering/correlations.hpp"

namespace lcse {

/// Cartesian unit vectors. All are empty for an isotropic model, and where the moments point every way.
struct MomentDirections {
  Vector axis{};    ///< along which the moments lie, if they are nearly collinear
  Vector normal{};  ///< of the plane in which they lie otherwise
  /// The moment of each site of the home cell, unless all are collinear or the pattern can be turned or shifted.
  Vectors sites{};
};

struct OrderParameter {
  ScaledSeries susceptibility;
  int components = 3;  ///< 1 as in the Ising model, 2 as in the XY model, or 3
  MomentDirections moments{};
};

/// The eigenvector is that of the bare series, some way above `temperature`. The moments include the model's g if
/// `couplings` has values for it.
OrderParameter order_parameter_at(const Vector& k, double temperature, const Model& model, const Couplings& couplings,
                                  const Correlations& chi, const PairValues& values);

/// Of the tensor that Correlations::seen_by gives, the series for the direction with the strongest response.
ScaledSeries strongest_component(const std::vector<ScaledSeries>& tensor, double temperature);

/// The same for the mean over given axes; none stand for all three.
ScaledSeries along_axes(const std::vector<ScaledSeries>& tensor, const FieldAxes& axes);

}  // namespace lcse
