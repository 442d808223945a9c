# The job of format_3_anisotropic_killed.h5, which keep_format.sh kills inside a step.
lattice: sawtooth
couplings: {J1: {xxz: [J, Jz]}}
series: {free_energy: 6, susceptibility: 6}
threads: 1
task_size: 1
checkpoint_interval: 0
