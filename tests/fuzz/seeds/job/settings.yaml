lattice: {name: ladder, couplings: {J2: -J1/2}}
num_edges: 4
output: a.h5
reuse: [b.h5]
threads: 2
task_size: 3
checkpoint_interval: 1.5
fit: {data: chi.csv, t_min: 10, fix: {J1: 5}, constant: true}
