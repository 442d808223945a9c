sources += files(
  'alps.cpp',
  'alps_graph.cpp',
  'alps_parameters.cpp',
  'anisotropy.cpp',
  'bond_list.cpp',
  'cif_lattice.cpp',
  'cif_symmetry.cpp',
  'coupling_edits.cpp',
  'file_kind.cpp',
  'hte10.cpp',
  'inline_lattice.cpp',
  'ions.cpp',
  'library.cpp',
  'linear_form.cpp',
  'matrix_spellings.cpp',
  'rare_earth_sites.cpp',
  'site_settings.cpp',
  'source.cpp',
  'space_group.cpp',
  'spin_advice.cpp',
  'structure.cpp',
  'summary.cpp',
  'tb2j.cpp',
  'tb2j_file.cpp',
  'text_lines.cpp',
)
sources += built_in_lattices

# Since version 0.7, gemmi has its tables of space groups in a library. Before, it was headers only.
gemmi_version = cpp.get_define('GEMMI_VERSION', prefix: '#include <gemmi/version.hpp>').strip('"')
if gemmi_version.version_compare('>=0.7')
  libraries += cpp.find_library('gemmi_cpp')
endif

# Clang cannot compile the parser of gemmi 0.5 as C++20.
extra_parts += static_library('cif', 'cif.cpp', include_directories: includes, dependencies: libraries,
                              override_options: ['cpp_std=c++17'], pic: false)
