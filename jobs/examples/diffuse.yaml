lattice:
  vectors: [[3]]
  sites: {Cu: [0]}
  bonds:
    - {coupling: J1, from: Cu, to: Cu, cell: [1]}
    - {coupling: J2, from: Cu, to: Cu, cell: [2]}
ion: Cu2+
fit:
  data: [diffuse.csv, diffuse_chi.csv]
  plot: diffuse.svg
