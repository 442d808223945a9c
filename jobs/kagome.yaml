# A built-in lattice, with all three series.
lattice: kagome
series:
  free_energy: 12
  susceptibility: 12
  structure_factor: 10
