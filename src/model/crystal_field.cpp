#include "model/crystal_field.hpp"

#include <algorithm>
#include <cstdlib>

#include "model/terms.hpp"

namespace lcse {
namespace {

using WholeVector = std::array<int, 3>;
/// The directions of x, y and z.
using LocalAxes = std::array<WholeVector, 3>;

constexpr std::array<LocalAxes, 7> local_axes{{{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
                                               {{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}},
                                               {{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}},
                                               {{{1, 1, -2}, {-1, 1, 0}, {1, 1, 1}}},
                                               {{{1, -1, 2}, {-1, -1, 0}, {1, -1, -1}}},
                                               {{{-1, 1, 2}, {1, 1, 0}, {-1, 1, -1}}},
                                               {{{-1, -1, -2}, {1, -1, 0}, {-1, -1, 1}}}}};

/// Whether R z = z or -z, which means that z . R z has the size of z . z.
bool keeps_axis(const ExactRotation& rotation, const WholeVector& z) {
  Surd product;
  for (int entry = 0; entry < 9; ++entry)
    product = product + Surd{z[entry / 3] * z[entry % 3]} * rotation[entry / 3][entry % 3];
  const int square = z[0] * z[0] + z[1] * z[1] + z[2] * z[2];
  return product == Surd{square} || product == Surd{-square};
}

/// A site of cubic symmetry has no main axis, and takes those of the model.
const LocalAxes& axes_of_site(const EquivalentTerms& sites) {
  for (const LocalAxes& axes : local_axes) {
    const auto keeps_z = [&](const EquivalentTerms::Member& member) { return keeps_axis(member.rotation, axes[2]); };
    if (std::ranges::all_of(sites.stabiliser, keeps_z)) return axes;
  }
  return local_axes.front();
}

/// Along a body diagonal, the unit vectors x and y hold sqrt(2). They are exact if they are made sqrt(2) times as long,
/// which multiplies O_k^q by sqrt(2)^q. The factor that undoes this is a fraction within 2e-12 of the truth for odd q.
/// It only sets the scale of one parameter, so the terms keep the site's symmetry exactly.
Rational undo_stretch(Stevens which) {
  const int q = std::abs(which.q);
  return (q % 2 == 0 ? Rational(1) : Rational(470832, 665857)) / (1 << (q / 2));
}

}  // namespace

AllowedCrystalField allowed_crystal_field(const EquivalentTerms& sites, int lowest, int highest) {
  const LocalAxes& axes = axes_of_site(sites);
  const bool on_diagonal = std::ranges::count(axes[2], 0) == 0;
  ExactRotation columns;
  for (int entry = 0; entry < 9; ++entry) {
    const int whole = axes[entry % 3][entry / 3];
    columns[entry / 3][entry % 3] = on_diagonal && entry % 3 != 1 ? Surd{0, Rational(whole) / 3} : Surd{whole};
  }
  StevensTerms local;
  for (int name = 0; const Stevens which : crystal_field_operators()) {
    if (which.rank >= lowest && which.rank <= highest)
      local[which] = {{name, Surd{on_diagonal ? undo_stretch(which) : 1}}};
    ++name;
  }
  return {allowed_terms(rotated(local, columns), sites), axes[0], axes[2]};
}

}  // namespace lcse
