# The diamond lattice to order 16, for docs/new-coefficients.md.
lattice: diamond
series:
  free_energy: 16
  susceptibility: 16
