# The square lattice to order 19, for docs/new-coefficients.md.
lattice: square
series:
  free_energy: 19
  susceptibility: 19
