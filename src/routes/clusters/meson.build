sources += files(
  'cluster_route.cpp',
  'shape_counts.cpp',
  'units.cpp',
)
