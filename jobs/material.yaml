# A three-dimensional material with four couplings, 14 neighbours and no symmetry but inversion.
lattice:
  vectors: [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
  sites: {A: [0, 0, 0]}
  bonds:
    - {coupling: J1, from: A, to: A, cell: [1, 0, 0]}
    - {coupling: J2, from: A, to: A, cell: [0, 1, 0]}
    - {coupling: J2, from: A, to: A, cell: [1, 1, 0]}
    - {coupling: J3, from: A, to: A, cell: [0, 0, 1]}
    - {coupling: J3, from: A, to: A, cell: [0, 1, 1]}
    - {coupling: J4, from: A, to: A, cell: [1, 0, 1]}
    - {coupling: J4, from: A, to: A, cell: [1, -1, 0]}
series:
  free_energy: 10
  susceptibility: 10
