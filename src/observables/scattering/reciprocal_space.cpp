#include "observables/scattering/reciprocal_space.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/geometry.hpp"
#include "resummation/linear.hpp"
#include "resummation/resummation.hpp"

namespace lcse {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

/// The lattice vectors, followed by unit vectors at right angles to them until they span the space.
Vectors completed_basis(const Lattice& lattice) {
  const std::size_t dimension = lattice.sites.front().position.size();
  Vectors basis = lattice.vectors;
  for (std::size_t axis = 0; axis < dimension && basis.size() < dimension; ++axis) {
    Vector rest(dimension, 0.0);
    rest[axis] = 1;
    const Vector parts = least_squares(basis, rest);
    for (std::size_t i = 0; i < basis.size(); ++i) add_scaled(rest, -parts[i], basis[i]);
    const double length = norm(rest);
    if (length < 1e-3) continue;
    for (double& component : rest) component /= length;
    basis.push_back(rest);
  }
  return basis;
}

}  // namespace

ReciprocalSpace::ReciprocalSpace(const Lattice& lattice) : direct_(completed_basis(lattice)) {
  for (const Vector& row : invert_symmetric(gram_matrix(direct_))) {
    Vector& dual = reciprocal_.emplace_back(direct_.size(), 0.0);
    for (int i = 0; i < dimension(); ++i) add_scaled(dual, two_pi * row[i], direct_[i]);
  }
  double shortest = infinity;
  std::vector<bool> varies(dimension(), false);
  for (const Bond& bond : lattice.bonds) {
    const Vector step = bond_vector(lattice, bond);
    if (dot(step, step) > 1e-12) shortest = std::min(shortest, norm(step));
    for (int i = 0; i < dimension(); ++i) varies[i] = varies[i] || std::abs(dot(step, reciprocal_[i])) > 1e-9;
  }
  for (int i = 0; i < dimension(); ++i) {
    const double zones = lattice.sites.size() == 1 ? 0 : norm(direct_[i]) / shortest;
    reach_.push_back(!varies[i] ? 0 : i < lattice.dimension() ? std::max(0.5, std::round(2 * zones) / 2) : zones);
  }
}

Vector ReciprocalSpace::cartesian(const Vector& reduced) const {
  Vector k(dimension(), 0.0);
  for (int i = 0; i < dimension(); ++i) add_scaled(k, reduced[i], reciprocal_[i]);
  return k;
}

Vector ReciprocalSpace::reduced(const Vector& cartesian) const {
  Vector components;
  for (const Vector& vector : direct_) components.push_back(dot(cartesian, vector) / two_pi);
  return components;
}

}  // namespace lcse
