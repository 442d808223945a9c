test_sources += files(
  'allowed_matrices.cpp',
  'alps.cpp',
  'axes.cpp',
  'cif_symmetry.cpp',
  'crystal_fields.cpp',
  'crystals.cpp',
  'exchange.cpp',
  'job.cpp',
  'library.cpp',
  'terms.cpp',
)
