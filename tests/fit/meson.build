test_sources += files(
  'blemishes.cpp',
  'magnets.cpp',
)
