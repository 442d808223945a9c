// The ways to write the terms of H in a job. For a 3 x 3 matrix, the keys of a map add up:
//
//   {xx: J, xy: G}          single entries          [[a, b, c], [d, e, f], [g, h, i]]   rows
//   {isotropic: J}          J times the unit        [a, b, c]                           the diagonal
//   {xxz: [Jxy, Jz]}        xx = yy = Jxy           {dm: [Dx, Dy, Dz]}                  D . (S_from x S_to)
//   {D: D, E: E}            D Sz^2 + E (Sx^2 - Sy^2)
#pragma once

#include <string>
#include <vector>

#include "formats/text/setting.hpp"
#include "model/stevens.hpp"

namespace lcse {

/// New names are added to `couplings`.
Matrix read_exchange_matrix(const Setting& setting, std::vector<std::string>& couplings);
/// A single value stands for D.
Matrix read_single_ion_matrix(const Setting& setting, std::vector<std::string>& couplings);
/// Entries may be plain numbers, and a single value is isotropic.
Matrix read_g_matrix(const Setting& setting, std::vector<std::string>& g_names);

/// The vector v of the term v . S, as {x: -Delta} or [-Delta, 0, 0].
StevensTerms read_linear_term(const Setting& setting, std::vector<std::string>& couplings);
/// {B20: B20, B4-3: C43}
StevensTerms read_crystal_field(const Setting& setting, std::vector<std::string>& couplings);

/// A map of the entries, which the functions above read back.
std::string matrix_yaml(const Matrix& matrix, const std::vector<std::string>& names);
std::string stevens_yaml(const StevensTerms& terms, const std::vector<std::string>& names);

}  // namespace lcse
