// Small CIFs for the tests. They are made up, apart from their space groups and Wyckoff positions.
#pragma once

#include <fmt/format.h>

#include <array>

#include "lattice/files.hpp"

namespace lcse::test {

inline std::string structure(const std::string& group, const std::array<double, 6>& cell, const std::string& atoms) {
  return fmt::format(
      "data_model\n_cell_length_a {}(2)\n_cell_length_b {}\n_cell_length_c {}\n_cell_angle_alpha {}\n"
      "_cell_angle_beta {}\n_cell_angle_gamma {}\n_space_group_name_H-M_alt '{}'\nloop_\n_atom_site_label\n"
      "_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n_atom_site_occupancy\n{}\n",
      cell[0], cell[1], cell[2], cell[3], cell[4], cell[5], group, atoms);
}

inline std::string cubic(const std::string& group, const std::string& atoms) {
  return structure(group, {8, 8, 8, 90, 90, 90}, atoms);
}

inline Lattice crystal(const std::string& text, const std::string& options) {
  return lattice_of("{cif: x.cif, " + options + "}", {{"x.cif", text}});
}

inline std::string cif_refusal(const std::string& text, const std::string& options = "magnetic: Cu, cutoff: 8") {
  return refusal([&] { crystal(text, options); });
}

/// The warnings of a job with that structure and spin 1, one on each line.
inline std::string cif_warnings(const std::string& text, const std::string& options) {
  std::string all;
  const Job job =
      job_of("lattice: {cif: x.cif, " + options + "}\nspin: 1\nseries: {free_energy: 2}", {{"x.cif", text}});
  for (const std::string& warning : job.warnings) all += warning + "\n";
  return all;
}

/// Takes the last column of the atoms for something other than the occupancy.
inline std::string with_column(const std::string& text, const std::string& column) {
  return replaced(text, "occupancy", column);
}

inline std::string with_operations(const std::string& text, const std::string& operations) {
  return text + "loop_\n_symmetry_equiv_pos_as_xyz\n" + operations + "\n";
}

}  // namespace lcse::test
