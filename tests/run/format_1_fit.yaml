# The job of format_1_fit.h5, a finished run of release 1.0 with its fit. chi.csv was jobs/cs2cubr4_simulated.csv.
lattice: anisotropic-triangular
series: {free_energy: 6, susceptibility: 7, structure_factor: 4}
fit: {data: chi.csv, t_min: 20, bound: {J1: [0, 10]}, constant: true}
