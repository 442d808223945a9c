sources += files(
  'cluster_estimate.cpp',
  'cluster_method.cpp',
  'cluster_solver.cpp',
  'direction_grids.cpp',
  'eigensolver.cpp',
  'hamiltonian.cpp',
  'level_list.cpp',
  'local_terms.cpp',
  'pieces.cpp',
  'sparse_cluster.cpp',
  'spectrum.cpp',
)
