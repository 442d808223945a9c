sources += files(
  'axis_graph.cpp',
  'axis_moments.cpp',
  'axis_sum.cpp',
  'axis_weights.cpp',
  'bundles.cpp',
  'interactions.cpp',
  'placements.cpp',
  'tensor_route.cpp',
  'tensor_sums.cpp',
  'uniform_response.cpp',
  'weight_cache.cpp',
)
