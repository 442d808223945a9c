lattice: chain
series: {susceptibility: 4, field: 4}
defaults: {J1: 1 meV}
fit:
  t_min: 10
  fix: {J1: 5}
  bound: {g: [1, 3]}
  data:
    - chi.csv
    - {file: heat.dat, molar_mass: 300, field: 3T}
    - {file: crystal.txt, model_vectors: "1,0,0:0,1,0:0,0,1", direction: [1, 1, 0]}
