# Triangular lattice: J2 along the chains, J1 between them
vectors: [[1, 0], [1/2, sqrt(3)/2]]
sites: {A: [0, 0]}
bonds:
  - {coupling: J1, from: A, to: A, cell: [0, 1]}
  - {coupling: J1, from: A, to: A, cell: [1, -1]}
  - {coupling: J2, from: A, to: A, cell: [1, 0]}
