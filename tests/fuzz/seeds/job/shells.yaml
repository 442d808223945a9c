lattice: {vectors: [[1, 0, 0], [0, 1.2, 0]], sites: {A: [0, 0, 0], B: [0.5, 0.5, 1]}, shells: 3, tolerance: 0.01}
keep: [J1, J2]
couplings: {J2: 0.27*J1}
spin: symbolic
series: {susceptibility: 6}
