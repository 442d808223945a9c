test_sources += files(
  'alps.cpp',
  'cif.cpp',
  'job.cpp',
  'library.cpp',
)
