sources += files(
  'field_options.cpp',
  'fit_conditions.cpp',
  'fit_data.cpp',
  'fit_options.cpp',
  'fit_reading.cpp',
  'ground_state_options.cpp',
  'moment_options.cpp',
  'option_values.cpp',
  'scattering_options.cpp',
  'series_options.cpp',
)
