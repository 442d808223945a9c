# Face-centred cubic lattice
vectors: [[0, 1/2, 1/2], [1/2, 0, 1/2], [1/2, 1/2, 0]]
sites: {A: [0, 0, 0]}
shells: 1
