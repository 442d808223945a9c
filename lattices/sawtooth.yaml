# Chain of triangles: J1 along the base, J2 to the tips
vectors: [[1, 0]]
sites:
  A: [0, 0]
  B: [1/2, sqrt(3)/2]
bonds:
  - {coupling: J1, from: A, to: A, cell: [1]}
  - {coupling: J2, from: A, to: B}
  - {coupling: J2, from: B, to: A, cell: [1]}
