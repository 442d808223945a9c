# Corner-sharing tetrahedra
vectors: [[0, 1/2, 1/2], [1/2, 0, 1/2], [1/2, 1/2, 0]]
sites:
  A: [0, 0, 0]
  B: [1/2, 0, 0]
  C: [0, 1/2, 0]
  D: [0, 0, 1/2]
shells: 1
