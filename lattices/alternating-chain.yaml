# Chain whose bonds alternate between J1 and J2
vectors: [[2]]
sites:
  A: [0]
  B: [1/2]
bonds:
  - {coupling: J1, from: A, to: B}
  - {coupling: J2, from: B, to: A, cell: [1]}
