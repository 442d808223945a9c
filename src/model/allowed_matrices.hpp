// The matrices that a space group allows on bonds and sites.
//
// An operation with the rotation R takes a bond with the matrix M to one with R M R^T. One that maps the bond onto
// itself therefore demands M = R M R^T, or M^T = R M R^T if it swaps the ends; Moriya's rules for the DM vector are
// special cases. These are linear conditions on the entries, and are solved exactly.
#pragma once

#include <string>
#include <vector>

#include "model/exact_rotations.hpp"

namespace lcse {

/// Bonds, or sites, that the space group maps onto each other.
struct EquivalentTerms {
  struct Member {
    int index;               ///< among the lattice's bonds or sites
    ExactRotation rotation;  ///< from the first member to this one
    bool reversed;           ///< whether that gives this bond in the other direction

    /// The matrix here, if the first member has `matrix`.
    [[nodiscard]] Matrix image_of(const Matrix& matrix) const;
  };

  std::vector<Member> members;
  std::vector<Member> stabiliser;  ///< the ways in which the first member maps onto itself
};

/// Bonds that the lattice lacks are left out.
std::vector<EquivalentTerms> equivalent_bonds(const Lattice& lattice, const std::vector<SiteMotion>& motions,
                                              const std::vector<ExactRotation>& rotations);
std::vector<EquivalentTerms> equivalent_sites(const std::vector<SiteMotion>& motions,
                                              const std::vector<ExactRotation>& rotations);

/// The most general matrix of the form `general` that the first member can have. Of the names that symmetry ties
/// together, the lowest stay.
Matrix allowed_matrix(const Matrix& general, const EquivalentTerms& terms);
StevensTerms allowed_terms(const StevensTerms& general, const EquivalentTerms& sites);

}  // namespace lcse
