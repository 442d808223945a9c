# An XXZ triangular magnet, with one g in the plane and another across it.
lattice: triangular
couplings:
  J1: {xxz: [J, Jz]}
g: {xxz: [gab, gc]}
series:
  free_energy: 10
  susceptibility: 10
