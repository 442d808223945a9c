test_sources += files(
  'kinds.cpp',
  'magnetometer.cpp',
  'pitfalls.cpp',
  'tables.cpp',
  'workbooks.cpp',
)
