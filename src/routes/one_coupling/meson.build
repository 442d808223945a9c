sources += files(
  'cluster_terms.cpp',
  'cluster_traces.cpp',
  'cluster_walk.cpp',
  'cluster_weights.cpp',
  'powers_simd.cpp',
  'sector.cpp',
  'site_clusters.cpp',
  'site_sums.cpp',
  'split.cpp',
  'subtraction.cpp',
  'traced_weights.cpp',
)
