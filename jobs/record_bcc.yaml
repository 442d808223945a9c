# The body-centred cubic lattice to order 16, for docs/new-coefficients.md.
lattice: bcc
series:
  free_energy: 16
  susceptibility: 16
