# A ring of two spins 5/2 and four radicals. Its 576 states are solved whole, which is exact at every temperature.
lattice:
  sites:
    Mn1: {position: [0, 0], spin: 5/2}
    R1: [1, 0]
    R2: [2, 0]
    Mn2: {position: [2, 1], spin: 5/2}
    R3: [1, 1]
    R4: [0, 1]
  bonds:
    - {coupling: Ja, from: Mn1, to: R1}
    - {coupling: Jd, from: R1, to: R2}
    - {coupling: Jb, from: R2, to: Mn2}
    - {coupling: Ja, from: Mn2, to: R3}
    - {coupling: Jd, from: R3, to: R4}
    - {coupling: Jb, from: R4, to: Mn1}
series: {clusters: 6}
