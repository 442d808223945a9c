// The moments of the sites along a field, and averages over its direction.
#pragma once

#include "model/model.hpp"
#include "observables/common/question.hpp"

namespace lcse {

/// S(S+1), averaged over the sites.
double mean_casimir(const Model& model);

/// The g of a site, as numbers. It is the unit matrix if the couplings come without values for the names in g.
std::array<std::array<double, 3>, 3> g_matrix(const Model& model, int site, const Couplings& couplings);

/// The length of n . g, which is the g for a field along the unit vector n.
double g_along(const std::array<std::array<double, 3>, 3>& g, const std::array<double, 3>& direction);

/// The g^2 in the Curie constant, g^2 S(S+1) / 3, averaged over the sites and the axes.
double curie_g_squared(const Model& model, const Couplings& couplings, const FieldAxes& axes);

/// How far M / H of free spins falls short of chi, to leading order in b = g mu_B H / k T. The Brillouin function has
/// M / (H chi) = 1 - (2 S(S+1) + 1) b^2 / 30 + ...
inline double free_spin_saturation(double casimir, double b) { return (2 * casimir + 1) * b * b / 30; }

struct WeightedDirection {
  std::array<double, 3> direction;
  double weight;
};

/// A rule for the mean over an axis, a plane or a powder, of a function that is the same for n and -n. A plane has
/// 2 `steps` directions, and a powder 8 `steps`^2.
std::vector<WeightedDirection> directions_over(const FieldAxes& axes, int steps);

}  // namespace lcse
