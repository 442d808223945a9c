test_sources += files(
  'evaluation.cpp',
  'fitting.cpp',
  'models.cpp',
)
