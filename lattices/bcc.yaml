# Body-centred cubic lattice
vectors: [[-1/2, 1/2, 1/2], [1/2, -1/2, 1/2], [1/2, 1/2, -1/2]]
sites: {A: [0, 0, 0]}
shells: 1
