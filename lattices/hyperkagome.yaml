# Corner-sharing triangles in space: three quarters of the pyrochlore sites
vectors: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
sites:
  A: [1/8, 1/8, 7/8]
  B: [1/8, 5/8, 3/8]
  C: [1/8, 7/8, 1/8]
  D: [3/8, 1/8, 5/8]
  E: [3/8, 3/8, 7/8]
  F: [3/8, 7/8, 3/8]
  G: [5/8, 3/8, 1/8]
  H: [5/8, 5/8, 7/8]
  I: [5/8, 7/8, 5/8]
  J: [7/8, 1/8, 1/8]
  K: [7/8, 3/8, 3/8]
  L: [7/8, 5/8, 5/8]
shells: 1
