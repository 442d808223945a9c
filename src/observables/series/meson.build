sources += files(
  'field_series.cpp',
  'field_thermodynamics.cpp',
  'magnet_type.cpp',
  'magnetisation_path.cpp',
  'numeric_series.cpp',
  'thermal_model.cpp',
  'thermodynamics.cpp',
)
