# Spin 1 on the honeycomb lattice, with bonds found by distance: first and third neighbours.
lattice:
  vectors: [[1, 0], [1/2, sqrt(3)/2]]
  sites: {A: [0, 0], B: [1/3, 1/3]}
  shells: 3
  keep: [J1, J3]
spin: 1
series:
  free_energy: 8
  susceptibility: 8
