# The model of jobs/paper.yaml to order 15, for docs/new-coefficients.md.
lattice: anisotropic-triangular
series:
  free_energy: 15
  susceptibility: 15
