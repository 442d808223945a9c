# Chain with first (J1) and second (J2) neighbours
vectors: [[1]]
sites: {A: [0]}
shells: 2
