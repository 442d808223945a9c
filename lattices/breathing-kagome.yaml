# Kagome lattice: J1 on the up triangles, J2 on the down triangles
vectors: [[1, 0], [1/2, sqrt(3)/2]]
sites:
  A: [0, 0]
  B: [1/2, 0]
  C: [0, 1/2]
bonds:
  - {coupling: J1, from: A, to: B}
  - {coupling: J1, from: A, to: C}
  - {coupling: J1, from: B, to: C}
  - {coupling: J2, from: B, to: A, cell: [1, 0]}
  - {coupling: J2, from: C, to: A, cell: [0, 1]}
  - {coupling: J2, from: B, to: C, cell: [1, -1]}
