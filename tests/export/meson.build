test_sources += files(
  'exports.cpp',
)
