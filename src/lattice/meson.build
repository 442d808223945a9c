sources += files(
  'connectivity.cpp',
  'couplings.cpp',
  'crystal.cpp',
  'extents.cpp',
  'geometry.cpp',
  'neighbours.cpp',
)
