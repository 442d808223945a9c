sources += files(
  'forward_model.cpp',
  'mean_field.cpp',
  'moment_over_field.cpp',
  'series_or_clusters.cpp',
)
