# Square lattice: J1 on the sides, J2 on all diagonals
vectors: [[1, 0], [0, 1]]
sites: {A: [0, 0]}
shells: 2
