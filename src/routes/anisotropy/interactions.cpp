#include "routes/anisotropy/interactions.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>

#include "embed/colourings.hpp"

namespace lcse {
namespace {

Matrix turned(const Matrix& matrix, const SpinRotation& rotation) {
  Matrix result;
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      const Surd sign{rotation.signs[row] * rotation.signs[column]};
      for (const auto& [name, factor] : matrix[row][column]) {
        add_multiple(result[rotation.axes[row]][rotation.axes[column]], name, factor * sign);
      }
    }
  }
  return result;
}

SiteType turned(const SiteType& type, const SpinRotation& rotation) {
  return {type.spin, turned(type.single_ion, rotation)};
}

/// Finds where each item goes, and says whether all stay within the list. Equal items go to the first of them.
template <class Item>
bool find_images(const std::vector<Item>& items, const SpinRotation& rotation, std::vector<std::uint16_t>& images) {
  for (const Item& item : items) {
    const auto image = std::ranges::find(items, turned(item, rotation));
    if (image == items.end()) return false;
    images.push_back(image - items.begin());
  }
  return true;
}

/// Among the 24 rotations of a cube. The sign of all three axes together changes no matrix, so that of x is kept.
std::vector<SpinRotation> find_rotations(const std::vector<Matrix>& bonds, const std::vector<SiteType>& types) {
  std::vector<SpinRotation> found;
  std::array axes{0, 1, 2};
  do {
    for (int flips = 0; flips < 4; ++flips) {
      SpinRotation rotation{axes, {1, 1 - 2 * (flips % 2), 1 - 2 * (flips / 2)}};
      if (!find_images(bonds, rotation, rotation.colours) || !find_images(types, rotation, rotation.types)) continue;
      const auto does_the_same = [&](const SpinRotation& other) {
        return other.colours == rotation.colours && other.types == rotation.types;
      };
      if (std::ranges::none_of(found, does_the_same)) found.push_back(rotation);
    }
  } while (std::ranges::next_permutation(axes).found);
  return found;
}

std::vector<Integer> denominators_by_rank(const std::vector<SiteType>& types) {
  mpz_class unit = 1;
  for (const SiteType& type : types) {
    const unsigned states = type.spin.twice + 1;
    unit = lcm(unit, mpz_class(states >> std::countr_zero(states)));
  }
  std::vector<Integer> denominators{1};
  for (int rank = 1; rank <= max_edges; ++rank) denominators.push_back(denominators.back() * Integer(unit) * rank);
  return denominators;
}

/// The names of the couplings do not count, only their numbers.
std::string fingerprint_of(const Interactions& interactions) {
  std::vector<std::string> names(interactions.couplings);
  for (int index = 0; index < interactions.couplings; ++index) names[index] = fmt::format("J{}", index);
  std::string text = fmt::format("{} couplings", interactions.couplings);
  for (const Matrix& bond : interactions.bonds) text += interactions.isotropic ? "" : ", bond " + to_text(bond, names);
  for (const SiteType& type : interactions.types) {
    text += fmt::format(", site {} {}", type.spin.twice, to_text(type.single_ion, names));
  }
  const XXH128_hash_t hash = XXH3_128bits(text.data(), text.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace

std::vector<IntegerMultiple> integer_multiples(const LinearForm& form, const mpz_class& denominator) {
  std::vector<IntegerMultiple> multiples;
  for (const auto& [name, factor] : form) {
    for (const bool root3 : {false, true}) {
      const Rational whole = (root3 ? factor.root3 : factor.rational) * denominator;
      if (whole != 0) multiples.push_back({name, root3, Integer(whole.get_num())});
    }
  }
  return multiples;
}

mpz_class common_denominator(const Matrix& matrix, mpz_class denominator) {
  for (const auto& row : matrix) {
    for (const LinearForm& entry : row) {
      for (const auto& [name, factor] : entry) {
        denominator = lcm(denominator, lcm(factor.rational.get_den(), factor.root3.get_den()));
      }
    }
  }
  return denominator;
}

Interactions::Interactions(const Model& model, const Adjacency& adjacency, const Symmetry& symmetry)
    : couplings(static_cast<int>(model.lattice.couplings.size())),
      isotropic(model.is_isotropic()),
      opposite(opposite_colours(adjacency)),
      orbit_types(symmetry.orbit_sizes.size()) {
  for (const Colour& colour : adjacency.colours) {
    bonds.push_back(matrix_of_colour(colour));
    denominator = common_denominator(bonds.back(), denominator);
  }
  for (int site = 0; site < adjacency.sites(); ++site) {
    const SiteType type{model.spin_of(site), model.lattice.sites[site].single_ion.value_or(Matrix{})};
    const auto known = std::ranges::find(types, type);
    orbit_types[symmetry.site_orbit[site]] = static_cast<int>(known - types.begin());
    if (known == types.end()) types.push_back(type);
    denominator = common_denominator(type.single_ion, denominator);
  }
  rotations = find_rotations(bonds, types);
  denominators = denominators_by_rank(types);
  fingerprint = fingerprint_of(*this);
}

bool Interactions::only_halves() const {
  return std::ranges::all_of(types, [](const SiteType& type) { return type.spin.twice == 1; });
}

Integer Interactions::free_spin(int type) const {
  const int twice = types[type].spin.twice;
  return (denominators[1] * (Int128{twice} * (twice + 2))).divided_exactly(3);
}

}  // namespace lcse
