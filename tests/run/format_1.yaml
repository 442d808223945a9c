# The job of format_1.h5, a run of release 1.0 that was killed inside a step.
lattice: sawtooth
series: {free_energy: 6, susceptibility: 6, structure_factor: 4}
threads: 1
task_size: 1
checkpoint_interval: 0
