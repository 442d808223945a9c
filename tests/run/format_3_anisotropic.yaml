# The job of format_3_anisotropic.h5, which keep_format.sh makes.
lattice:
  vectors: [[1]]
  sites:
    Cu: {position: [0], spin: 1/2, g: gCu}
    Ni: {position: [0.5], spin: 1, single_ion: {zz: D}, g: {xx: gab, yy: gab, zz: gc}}
  bonds:
    - {coupling: J, from: Cu, to: Ni}
    - {coupling: {xx: J, yy: J, zz: J+K, xy: Dz, yx: -Dz}, from: Ni, to: Cu, cell: [1]}
series: {free_energy: 3, susceptibility: 2}
