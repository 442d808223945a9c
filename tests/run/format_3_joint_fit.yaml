# The job of format_3_joint_fit.h5, which keep_format.sh makes. chi.csv is jobs/cs2cubr4_simulated.csv.
lattice: anisotropic-triangular
series: {free_energy: 6, susceptibility: 7}
fit: {data: [chi.csv, {file: simulated_heat.csv, lattice_heat: none}], t_min: 20, bound: {J1: [0, 10]}}
