# Corner-sharing triangles in a plane
vectors: [[1, 0], [1/2, sqrt(3)/2]]
sites:
  A: [0, 0]
  B: [1/2, 0]
  C: [0, 1/2]
shells: 1
