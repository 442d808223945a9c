test_sources += files(
  'series.cpp',
  'textbook.cpp',
  'thermodynamics.cpp',
)
