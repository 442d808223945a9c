sources += files(
  'canonical.cpp',
  'census.cpp',
  'chain.cpp',
  'multigraph.cpp',
  'skeleton.cpp',
  'topology.cpp',
)
