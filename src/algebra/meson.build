sources += files(
  'fixed_width_list.cpp',
  'integer.cpp',
  'polynomial.cpp',
)
