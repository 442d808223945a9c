# The frustrated chain at the ratio J2 = J1/2, which leaves a series in one coupling.
lattice: j1j2-chain
couplings: {J2: J1/2}
series:
  free_energy: 12
  susceptibility: 12
