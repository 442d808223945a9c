# Honeycomb lattice
vectors: [[1, 0], [1/2, sqrt(3)/2]]
sites:
  A: [0, 0]
  B: [1/3, 1/3]
shells: 1
