sources += files(
  'forward_model.cpp',
  'mean_field.cpp',
  'moment_over_field.cpp',
)
