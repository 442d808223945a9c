// How strongly each site scatters neutrons: its g times the magnetic form factor of its ion.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/model.hpp"

namespace lcse {

/// <j0>(Q) = A exp(-a s^2) + B exp(-b s^2) + C exp(-c s^2) + D, with s = Q / 4 pi in inverse angstroms.
/// The default is a point, with 1 at every Q. A rare-earth ion adds its orbital moment in the dipole approximation,
///
///   f = <j0> + (2 / g_J - 1) <j2>,   where <j2> is s^2 times a sum of the same form.
struct FormFactor {
  struct Gaussians {
    std::array<double, 3> heights{};
    std::array<double, 3> exponents{};
    double constant = 0;

    bool operator==(const Gaussians&) const = default;
  };

  Gaussians j0{{}, {}, 1};
  Gaussians j2{};
  double orbital_share = 0;  ///< 2 / g_J - 1

  [[nodiscard]] double operator()(double q) const;
  bool operator==(const FormFactor&) const = default;
};

struct TabulatedIon {
  std::string_view element;
  int charge;
  FormFactor::Gaussians j0;
  FormFactor::Gaussians j2{};  ///< of the 4f ions
};

std::span<const TabulatedIon> tabulated_ions();

/// Of an ion written as Cu2+, Cu+2 or Cu2. Throws InputError, with the charges that there are, if it is not tabulated.
FormFactor form_factor_of(std::string_view ion);

struct Scatterer {
  FormFactor form_factor{};
  double g = 1;

  bool operator==(const Scatterer&) const = default;
};

/// One for each site of the cell, or none for bare spins.
using Scatterers = std::vector<Scatterer>;

/// Site::ion for each site; none unless every site names one.
std::vector<std::string> ions_of(const Lattice& lattice);

/// `ions` has a name for each site, one for all, or none for points. `g_values` has a value for each of the lattice's
/// g_names, or none to leave g out. A matrix g counts with its root mean square over all directions.
Scatterers scatterers_of(const Model& model, const std::vector<std::string>& ions,
                         const std::optional<std::vector<double>>& g_values = {});

}  // namespace lcse
