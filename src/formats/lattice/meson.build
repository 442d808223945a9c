sources += files(
  'alps.cpp',
  'alps_graph.cpp',
  'alps_parameters.cpp',
  'bond_list.cpp',
  'cif_lattice.cpp',
  'coupling_edits.cpp',
  'expression.cpp',
  'inline_lattice.cpp',
  'input.cpp',
  'library.cpp',
  'patch.cpp',
  'picture.cpp',
  'setting.cpp',
  'source.cpp',
  'summary.cpp',
  'xml.cpp',
  'yaml.cpp',
)
sources += built_in_lattices

# Clang cannot compile the headers of gemmi 0.5 as C++20.
extra_parts += static_library('cif', 'cif.cpp', include_directories: includes, dependencies: libraries,
                              override_options: ['cpp_std=c++17'], pic: false)
