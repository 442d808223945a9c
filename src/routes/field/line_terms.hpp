// The Hamiltonian as the lines of diagrams, each with its factor.
//
// With Sz = m + dSz, where m is the mean of a free spin, the z z term of a bond is J dSz dSz, a leg J m dSz on either
// site, and a constant. Where all sites have one spin, the legs that they have in common are a shift of the field (see
// mean_field.hpp) and need no diagrams. That is all of them if the sites are equivalent.
#pragma once

#include <array>
#include <vector>

#include "model/symmetry.hpp"
#include "routes/field/diagram.hpp"
#include "routes/field/variables.hpp"

namespace lcse::field {

/// What a line is multiplied by: one of LineTerms::factors, or its negative, or 0.
struct LineFactor {
  static constexpr int none = -1;
  int number = none;
  bool negative = false;

  bool operator==(const LineFactor&) const = default;
};

struct SiteTerms {
  int twice_spin;
  LineFactor leg;
  LineFactor single_ion;

  bool operator==(const SiteTerms&) const = default;
};

/// The model must conserve Sz, and its spins must not be symbolic.
struct LineTerms {
  LineTerms(const Model& model, const Adjacency& adjacency, const Symmetry& symmetry);

  Variables variables;
  std::vector<Polynomial> factors;                        ///< all different, and of first order in the couplings
  std::vector<std::array<LineFactor, line_types>> bonds;  ///< by colour and type
  std::vector<SiteTerms> sites;                           ///< by orbit
  Polynomial shift;                                       ///< x, where the field becomes beta h + x m
  Polynomial constant;  ///< per site: what -beta H has beside its lines and the mean-field energy of the shift

 private:
  LineFactor factor_for(Polynomial value);
  void add_bonds(const Adjacency& adjacency, bool isotropic);
  void add_sites(const Model& model, const Adjacency& adjacency, const Symmetry& symmetry);
};

}  // namespace lcse::field
