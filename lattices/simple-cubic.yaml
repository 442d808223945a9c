# Simple cubic lattice
vectors: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
sites: {A: [0, 0, 0]}
shells: 1
