# Triangular lattice
vectors: [[1, 0], [1/2, sqrt(3)/2]]
sites: {A: [0, 0]}
shells: 1
