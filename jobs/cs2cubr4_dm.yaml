# A layer of Cs2CuBr4: J2 along the chains and J1 between them, with a Dzyaloshinskii-Moriya term D (Si x Sj)_z on the
# bonds between chains. z is normal to the layer. Each of these bonds is listed so that it advances along the chain,
# which gives all spirals the same handedness.
lattice:
  vectors: [[1, 0], [1/2, sqrt(3)/2]]
  sites: {Cu: [0, 0]}
  bonds:
    - {coupling: {isotropic: J1, dm: [0, 0, D]}, from: Cu, to: Cu, cell: [0, 1]}
    - {coupling: {isotropic: J1, dm: [0, 0, D]}, from: Cu, to: Cu, cell: [1, -1]}
    - {coupling: J2, from: Cu, to: Cu, cell: [1, 0]}
series:
  free_energy: 8
  susceptibility: 8
