# The Kitaev-Heisenberg-Gamma model. On a z bond, H = J S.S + K Sz Sz + G (Sx Sy + Sy Sx), and so on in turn.
# The spins' axes are those of the octahedra, so the normal of the layer is --direction 1,1,1.
lattice:
  vectors: [[1, 0], [1/2, sqrt(3)/2]]
  sites: {A: [0, 0], B: [1/3, 1/3]}
  bonds:
    - {coupling: {xx: J+K, yy: J, zz: J, yz: G, zy: G}, from: A, to: B, cell: [-1, 0]}
    - {coupling: {xx: J, yy: J+K, zz: J, zx: G, xz: G}, from: A, to: B, cell: [0, -1]}
    - {coupling: {xx: J, yy: J, zz: J+K, xy: G, yx: G}, from: A, to: B}
series:
  free_energy: 10
  susceptibility: 10
