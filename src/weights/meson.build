sources += files(
  'axes.cpp',
  'kernel.cpp',
  'kernel_simd.cpp',
  'moments.cpp',
  'ordering_sums.cpp',
  'pauli_moments.cpp',
  'scale.cpp',
  'splitting_steps.cpp',
  'vertex_splitting.cpp',
)
