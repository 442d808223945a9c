# The job of format_1.h5, which keep_format.sh makes.
lattice: sawtooth
series: {free_energy: 6, susceptibility: 6, structure_factor: 4}
threads: 1
task_size: 1
checkpoint_interval: 0
