# Orthogonal dimers: J1 on the square lattice, J2 on the dimers
vectors: [[2, 0], [0, 2]]
sites:
  A: [0, 0]
  B: [1/2, 0]
  C: [1/2, 1/2]
  D: [0, 1/2]
bonds:
  - {coupling: J1, from: A, to: B}
  - {coupling: J1, from: B, to: C}
  - {coupling: J1, from: C, to: D}
  - {coupling: J1, from: D, to: A}
  - {coupling: J1, from: B, to: A, cell: [1, 0]}
  - {coupling: J1, from: C, to: D, cell: [1, 0]}
  - {coupling: J1, from: D, to: A, cell: [0, 1]}
  - {coupling: J1, from: C, to: B, cell: [0, 1]}
  - {coupling: J2, from: A, to: C}
  - {coupling: J2, from: B, to: D, cell: [1, -1]}
