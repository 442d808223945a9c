test_sources += files(
  'allowed_matrices.cpp',
  'alps.cpp',
  'cif_symmetry.cpp',
  'crystals.cpp',
  'exchange.cpp',
  'job.cpp',
  'library.cpp',
  'terms.cpp',
)
