# The simple cubic lattice to order 18 without the susceptibility, for docs/new-coefficients.md.
lattice: simple-cubic
series:
  free_energy: 18
