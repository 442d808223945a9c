test_sources += files(
  'magnetometer.cpp',
  'tables.cpp',
)
