# The face-centred cubic lattice to order 14, for docs/new-coefficients.md.
lattice: fcc
series:
  free_energy: 14
  susceptibility: 14
