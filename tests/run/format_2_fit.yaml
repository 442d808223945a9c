# The job of format_2_fit.h5, which keep_format.sh makes. chi.csv is jobs/cs2cubr4_simulated.csv.
lattice: anisotropic-triangular
series: {free_energy: 6, susceptibility: 7, field: 3, static_susceptibility: 3, dynamics: 3}
fit: {data: chi.csv, t_min: 20, bound: {J1: [0, 10]}, constant: true}
