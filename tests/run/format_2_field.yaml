# The job of format_2_field.h5, which keep_format.sh makes.
lattice: alternating-chain
couplings: {J1: {xxz: [J, Jz]}}
spin: 1
single_ion: D
series: {field: 3}
