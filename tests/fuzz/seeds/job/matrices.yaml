lattice:
  vectors: [[1]]
  sites: {A: {position: [0], spin: 1, single_ion: {D: D, E: D/3}, g: [a, a, 2.1]}, B: [0.5]}
  bonds:
    - {coupling: J, from: A, to: B}
    - {coupling: {xxz: [L, L + K], dm: [0, 0, sqrt(3)/2*(K - L)]}, from: B, to: A, cell: [1]}
couplings: {J: {isotropic: J, zz: K}}
sites: {B: {g: 2, ion: Cu2+}}
defaults: {J: 1 meV}
series: {free_energy: 2}
