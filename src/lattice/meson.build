sources += files(
  'couplings.cpp',
  'geometry.cpp',
  'neighbours.cpp',
)
