# Square lattice (J1) with both diagonals (J2) on every other square
vectors: [[1, 1], [1, -1]]
sites:
  A: [0, 0]
  B: [1/2, 1/2]
bonds:
  - {coupling: J1, from: A, to: B}
  - {coupling: J1, from: B, to: A, cell: [1, 0]}
  - {coupling: J1, from: B, to: A, cell: [0, 1]}
  - {coupling: J1, from: B, to: A, cell: [1, 1]}
  - {coupling: J2, from: A, to: A, cell: [1, 0]}
  - {coupling: J2, from: B, to: B, cell: [0, 1]}
