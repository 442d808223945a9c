test_sources += files(
  'blemishes.cpp',
  'calibration.cpp',
  'magnets.cpp',
)
