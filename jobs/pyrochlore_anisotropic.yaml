# The pyrochlore lattice with the four couplings that symmetry allows between nearest neighbours, in the cubic axes.
# Inversion at a site leaves the spins as they are, so the bonds of both kinds of tetrahedra have the same matrices.
lattice:
  vectors: [[0, 1/2, 1/2], [1/2, 0, 1/2], [1/2, 1/2, 0]]
  sites: {A: [0, 0, 0], B: [1/2, 0, 0], C: [0, 1/2, 0], D: [0, 0, 1/2]}
  bonds:
    - {coupling: [[J2, J4, J4], [-J4, J1, J3], [-J4, J3, J1]], from: A, to: B}
    - {coupling: [[J2, J4, J4], [-J4, J1, J3], [-J4, J3, J1]], from: A, to: B, cell: [-1, 0, 0]}
    - {coupling: [[J1, -J4, J3], [J4, J2, J4], [J3, -J4, J1]], from: A, to: C}
    - {coupling: [[J1, -J4, J3], [J4, J2, J4], [J3, -J4, J1]], from: A, to: C, cell: [0, -1, 0]}
    - {coupling: [[J1, J3, -J4], [J3, J1, -J4], [J4, J4, J2]], from: A, to: D}
    - {coupling: [[J1, J3, -J4], [J3, J1, -J4], [J4, J4, J2]], from: A, to: D, cell: [0, 0, -1]}
    - {coupling: [[J1, -J3, J4], [-J3, J1, -J4], [-J4, J4, J2]], from: B, to: C}
    - {coupling: [[J1, -J3, J4], [-J3, J1, -J4], [-J4, J4, J2]], from: B, to: C, cell: [1, -1, 0]}
    - {coupling: [[J1, J4, -J3], [-J4, J2, J4], [-J3, -J4, J1]], from: B, to: D}
    - {coupling: [[J1, J4, -J3], [-J4, J2, J4], [-J3, -J4, J1]], from: B, to: D, cell: [1, 0, -1]}
    - {coupling: [[J2, -J4, J4], [J4, J1, -J3], [-J4, -J3, J1]], from: C, to: D}
    - {coupling: [[J2, -J4, J4], [J4, J1, -J3], [-J4, -J3, J1]], from: C, to: D, cell: [0, 1, -1]}
series:
  free_energy: 8
  susceptibility: 8
