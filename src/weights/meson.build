sources += files('axes.cpp', 'kernel.cpp', 'kernel_simd.cpp', 'moments.cpp', 'pauli_moments.cpp', 'scale.cpp', 'vertex_splitting.cpp')
