# The free energy of the square lattice to order 21, for docs/new-coefficients.md.
lattice: square
series:
  free_energy: 21
