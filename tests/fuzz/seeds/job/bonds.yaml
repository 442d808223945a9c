lattice:
  vectors: [[1, 0], [1/2, sqrt(3)/2]]
  sites: {A: &origin [0, 0], B: [0.5, 0]}
  bonds:
    - {coupling: J1, from: A, to: B, cell: *origin}
    - {coupling: J2, from: A, to: A, cell: [1, -1], ratio: 1/2}
spin: 3/2
series: {free_energy: 4, structure_factor: 2}
