test_sources += files(
  'traces_test.cpp',
)
