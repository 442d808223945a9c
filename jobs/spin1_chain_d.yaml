# A spin-1 chain with the single-ion term D Sz^2.
lattice: chain
spin: 1
single_ion: D
series:
  free_energy: 10
  susceptibility: 10
