# The study of Hehn, van Well and Troyer (arXiv:1609.01878): spin 1/2 on the anisotropic
# triangular lattice, with J2 along the chains and J1 on the zigzag bonds between them.
lattice: anisotropic-triangular
series:
  free_energy: 12
  susceptibility: 12
  structure_factor: 10
