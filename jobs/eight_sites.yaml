# An invented triclinic cell of eight inequivalent sites, with its 40 shortest bonds in four couplings.
lattice:
  vectors: [[1, 0, 0], [0.1, 1.1, 0], [0.2, 0.1, 1.2]]
  sites:
    A: [0.06, 0.03, 0.1]
    B: [0.04, 0.02, 0.6]
    C: [0.23, 0.7, 0.19]
    D: [0.06, 0.63, 0.57]
    E: [0.54, 0.03, 0.05]
    F: [0.73, 0.21, 0.7]
    G: [0.7, 0.55, 0.08]
    H: [0.66, 0.68, 0.71]
  bonds:
    - {coupling: J1, from: B, to: F, cell: [-1, 0, 0]}
    - {coupling: J1, from: A, to: C, cell: [0, -1, 0]}
    - {coupling: J1, from: D, to: H, cell: [-1, 0, 0]}
    - {coupling: J1, from: B, to: D, cell: [0, -1, 0]}
    - {coupling: J1, from: G, to: H, cell: [0, 0, -1]}
    - {coupling: J1, from: C, to: D, cell: [0, 0, 0]}
    - {coupling: J1, from: E, to: F, cell: [0, 0, -1]}
    - {coupling: J1, from: A, to: E, cell: [0, 0, 0]}
    - {coupling: J1, from: C, to: G, cell: [0, 0, 0]}
    - {coupling: J1, from: C, to: E, cell: [0, 1, 0]}
    - {coupling: J2, from: F, to: H, cell: [0, 0, 0]}
    - {coupling: J2, from: A, to: E, cell: [-1, 0, 0]}
    - {coupling: J2, from: E, to: G, cell: [0, -1, 0]}
    - {coupling: J2, from: B, to: H, cell: [-1, -1, 0]}
    - {coupling: J2, from: E, to: H, cell: [0, -1, -1]}
    - {coupling: J2, from: D, to: F, cell: [-1, 0, 0]}
    - {coupling: J2, from: F, to: H, cell: [0, -1, 0]}
    - {coupling: J2, from: A, to: B, cell: [0, 0, 0]}
    - {coupling: J2, from: C, to: G, cell: [-1, 0, 0]}
    - {coupling: J2, from: A, to: B, cell: [0, 0, -1]}
    - {coupling: J3, from: E, to: G, cell: [0, 0, 0]}
    - {coupling: J3, from: F, to: G, cell: [0, 0, 1]}
    - {coupling: J3, from: B, to: C, cell: [0, -1, 0]}
    - {coupling: J3, from: A, to: F, cell: [-1, 0, -1]}
    - {coupling: J3, from: A, to: G, cell: [-1, 0, 0]}
    - {coupling: J3, from: D, to: H, cell: [0, 0, 0]}
    - {coupling: J3, from: D, to: G, cell: [-1, 0, 1]}
    - {coupling: J3, from: C, to: H, cell: [0, 0, -1]}
    - {coupling: J3, from: A, to: G, cell: [-1, -1, 0]}
    - {coupling: J3, from: B, to: D, cell: [0, 0, 0]}
    - {coupling: J4, from: B, to: E, cell: [-1, 0, 1]}
    - {coupling: J4, from: A, to: D, cell: [0, -1, 0]}
    - {coupling: J4, from: D, to: F, cell: [-1, 1, 0]}
    - {coupling: J4, from: B, to: H, cell: [0, -1, 0]}
    - {coupling: J4, from: D, to: G, cell: [-1, 0, 0]}
    - {coupling: J4, from: B, to: E, cell: [0, 0, 0]}
    - {coupling: J4, from: B, to: F, cell: [0, 0, 0]}
    - {coupling: J4, from: C, to: H, cell: [-1, 0, 0]}
    - {coupling: J4, from: C, to: E, cell: [-1, 1, 0]}
    - {coupling: J4, from: A, to: F, cell: [-1, 0, 0]}
series:
  free_energy: 10
  susceptibility: 10
