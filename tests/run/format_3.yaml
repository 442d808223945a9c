# The job of format_3.h5, which keep_format.sh kills inside a step.
lattice: sawtooth
series: {free_energy: 6, susceptibility: 6, structure_factor: 4, field: 4, dynamics: 3, clusters: 4}
threads: 1
task_size: 1
checkpoint_interval: 0
