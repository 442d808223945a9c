# Two square layers: J1 within them, J2 between them
vectors: [[1, 0, 0], [0, 1, 0]]
sites:
  A: [0, 0, 0]
  B: [0, 0, 1]
bonds:
  - {coupling: J1, from: A, to: A, cell: [1, 0]}
  - {coupling: J1, from: A, to: A, cell: [0, 1]}
  - {coupling: J1, from: B, to: B, cell: [1, 0]}
  - {coupling: J1, from: B, to: B, cell: [0, 1]}
  - {coupling: J2, from: A, to: B}
