# The simple cubic lattice to order 18, for docs/new-coefficients.md.
lattice: simple-cubic
series:
  free_energy: 18
  susceptibility: 18
