sources += files(
  'canonical.cpp',
  'census.cpp',
  'chain.cpp',
  'cluster_graph.cpp',
  'multigraph.cpp',
  'skeleton.cpp',
  'topology.cpp',
)
