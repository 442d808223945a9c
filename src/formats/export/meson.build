sources += files(
  'contents.cpp',
  'csv.cpp',
  'json.cpp',
  'mathematica.cpp',
)
