test_sources += files(
  'kinds.cpp',
  'layouts.cpp',
  'magnetometer.cpp',
  'pitfalls.cpp',
  'tables.cpp',
  'wording.cpp',
  'workbooks.cpp',
)
