# The job of format_1_symbolic.h5, a finished run of release 1.0.
lattice: sawtooth
spin: symbolic
series: {free_energy: 5, susceptibility: 5, structure_factor: 3}
