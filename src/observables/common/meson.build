sources += files(
  'method.cpp',
  'missing_series.cpp',
  'moments.cpp',
  'observable.cpp',
)
