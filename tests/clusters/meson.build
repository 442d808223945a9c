test_sources += files(
  'accuracy.cpp',
  'expansion.cpp',
  'spectra.cpp',
)
