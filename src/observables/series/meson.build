sources += files(
  'entropy_method.cpp',
  'field_method.cpp',
  'field_series.cpp',
  'field_thermodynamics.cpp',
  'magnet_type.cpp',
  'magnetisation_path.cpp',
  'numeric_series.cpp',
  'thermodynamics.cpp',
)
