# The face-centred cubic lattice to order 15, for docs/new-coefficients.md.
lattice: fcc
series:
  free_energy: 15
  susceptibility: 15
