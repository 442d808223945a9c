# Diamond lattice
vectors: [[0, 1/2, 1/2], [1/2, 0, 1/2], [1/2, 1/2, 0]]
sites:
  A: [0, 0, 0]
  B: [1/4, 1/4, 1/4]
shells: 1
