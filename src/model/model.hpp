// A spin Hamiltonian on a lattice:
//
//   H = sum over bonds of S_from . M . S_to  +  sum over sites of (S . D . S  +  v . S  +  sum of B_kq O_kq),
//
// and the moment of a site is g . S. In the Heisenberg model each M is a number J, there are no terms on sites, and
// all sites have one spin.
#pragma once

#include "model/lattice.hpp"

namespace lcse {

struct Model {
  Lattice lattice;
  Spin spin;  ///< of the sites that have none of their own

  [[nodiscard]] Spin spin_of(int site) const { return lattice.sites[site].spin.value_or(spin); }
  /// Spin::twice of each site.
  [[nodiscard]] std::vector<int> twice_spins() const;
  /// The unit matrix for a site that names no g.
  [[nodiscard]] Matrix g_of(int site) const;

  /// Whether every site has `spin`.
  [[nodiscard]] bool has_one_spin() const;
  /// Whether no bond has a matrix and no site a term of its own.
  [[nodiscard]] bool is_isotropic() const;
  /// Whether some site has a term v . S. Only that gives a moment in zero field.
  [[nodiscard]] bool has_linear() const;
  [[nodiscard]] bool has_crystal_field() const;
  [[nodiscard]] bool has_g() const;
  /// One spin, isotropic, and no g: the case with the quickest routes.
  [[nodiscard]] bool is_heisenberg() const { return has_one_spin() && is_isotropic() && !has_g(); }
  /// Whether H commutes with the total Sz.
  [[nodiscard]] bool conserves_sz() const;
};

}  // namespace lcse
