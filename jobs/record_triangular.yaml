# The triangular lattice to order 17, for docs/new-coefficients.md.
lattice: triangular
series:
  free_energy: 17
  susceptibility: 17
