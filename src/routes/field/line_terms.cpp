#include "routes/field/line_terms.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "model/terms.hpp"

namespace lcse::field {
namespace {

constexpr int x_axis = 0;
constexpr int y_axis = 1;
constexpr int z_axis = 2;

/// A single-ion term is xx S(S+1) + D Sz^2. On a spin 1/2 both are constants.
struct SingleIon {
  SingleIon(const Model& model, int site) {
    const Matrix matrix = model.lattice.sites[site].single_ion.value_or(Matrix{});
    add_form(constant, Surd{model.spin_of(site).casimir()}, matrix[x_axis][x_axis]);
    d = matrix[z_axis][z_axis];
    add_form(d, Surd{-1}, matrix[x_axis][x_axis]);
    if (model.spin_of(site).twice == 1) add_form(constant, Surd{Rational(1, 4)}, std::exchange(d, {}));
  }

  LinearForm constant;
  LinearForm d;
};

/// The energy of a site's Sz in the mean field of its neighbours and of itself, as a factor of the m of each spin.
std::map<int, LinearForm> molecular_field(const Model& model, const Adjacency& adjacency, int site) {
  std::map<int, LinearForm> by_spin;
  add_form(by_spin[model.spin_of(site).twice], Surd{2}, SingleIon(model, site).d);
  for (int index = adjacency.first[site]; index < adjacency.first[site + 1]; ++index) {
    const Dart& dart = adjacency.darts[index];
    add_form(by_spin[model.spin_of(dart.to).twice], Surd{1},
             matrix_of_colour(adjacency.colours[dart.colour])[z_axis][z_axis]);
  }
  return by_spin;
}

}  // namespace

LineTerms::LineTerms(const Model& model, const Adjacency& adjacency, const Symmetry& symmetry) : variables(model) {
  add_bonds(adjacency, std::ranges::all_of(adjacency.colours, is_isotropic, matrix_of_colour));
  add_sites(model, adjacency, symmetry);
}

LineFactor LineTerms::factor_for(Polynomial value) {
  if (value.empty()) return {};
  const bool negative = value.begin()->second < 0;
  if (negative) value = product_of(value, variables.number(-1));
  const auto number = std::ranges::find(factors, value) - factors.begin();
  if (number == std::ssize(factors)) factors.push_back(std::move(value));
  return {static_cast<int>(number), negative};
}

void LineTerms::add_bonds(const Adjacency& adjacency, bool isotropic) {
  const Polynomial quarter = variables.number(Rational(1, 4));
  for (const Colour& colour : adjacency.colours) {
    const Matrix matrix = matrix_of_colour(colour);
    const auto entry = [&](int row, int column) {
      return factor_for(product_of(variables.minus_beta_times(matrix[row][column]), quarter));
    };
    bonds.push_back(
        isotropic ? std::array{entry(z_axis, z_axis), LineFactor{}, LineFactor{}, LineFactor{}}
                  : std::array{LineFactor{}, entry(z_axis, z_axis), entry(x_axis, x_axis), entry(x_axis, y_axis)});
  }
}

// With l the sum of a site's legs, -beta H has the constant l m / 2 for it.
void LineTerms::add_sites(const Model& model, const Adjacency& adjacency, const Symmetry& symmetry) {
  const auto site_in = [&](auto orbit) {
    return static_cast<int>(std::ranges::find(symmetry.site_orbit, orbit) - symmetry.site_orbit.begin());
  };
  const int first_spin = variables.spins().front();
  if (variables.spins().size() == 1) {
    const int typical = site_in(std::ranges::max_element(symmetry.orbit_sizes) - symmetry.orbit_sizes.begin());
    shift = variables.minus_beta_times(molecular_field(model, adjacency, typical)[first_spin]);
  }
  for (int orbit = 0; orbit < std::ssize(symmetry.orbit_sizes); ++orbit) {
    const int site = site_in(orbit);
    const int twice_spin = model.spin_of(site).twice;
    Polynomial legs = product_of(shift, variables.mean(first_spin), -1);
    for (const auto& [spin, form] : molecular_field(model, adjacency, site)) {
      add_product(legs, variables.minus_beta_times(form), variables.mean(spin));
    }
    const SingleIon ion(model, site);
    sites.push_back({twice_spin, factor_for(product_of(legs, variables.number(Rational(1, 2)))),
                     factor_for(product_of(variables.minus_beta_times(ion.d), variables.number(Rational(1, 4))))});
    const Rational share = Rational(symmetry.orbit_sizes[orbit]) / adjacency.sites();
    add_product(constant, legs, variables.mean(twice_spin), share / 2);
    add_terms(constant, variables.minus_beta_times(ion.constant), share);
  }
}

}  // namespace lcse::field
