test_sources += files(
  'series.cpp',
)
test_libraries += test_references
