# Two-leg ladder: J1 on the legs, J2 on the rungs
vectors: [[1, 0]]
sites:
  A: [0, 0]
  B: [0, 1]
bonds:
  - {coupling: J1, from: A, to: A, cell: [1]}
  - {coupling: J1, from: B, to: B, cell: [1]}
  - {coupling: J2, from: A, to: B}
