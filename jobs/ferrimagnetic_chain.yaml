# A chain in which Cu2+ and Mn2+ alternate, each with its own spin and g.
lattice:
  vectors: [[1]]
  sites:
    Cu: {position: [0], spin: 1/2, g: gCu}
    Mn: {position: [0.5], spin: 5/2, g: gMn}
  bonds:
    - {coupling: J, from: Cu, to: Mn}
    - {coupling: J, from: Mn, to: Cu, cell: [1]}
series:
  free_energy: 12
  susceptibility: 12
