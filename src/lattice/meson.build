sources += files(
  'adjacency.cpp',
  'connectivity.cpp',
  'couplings.cpp',
  'crystal.cpp',
  'extents.cpp',
  'geometry.cpp',
  'neighbours.cpp',
  'symmetry.cpp',
)
