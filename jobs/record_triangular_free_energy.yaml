# The free energy of the triangular lattice to order 19, for docs/new-coefficients.md.
lattice: triangular
series:
  free_energy: 19
