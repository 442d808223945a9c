# A triangular Ising magnet whose two lowest levels are split by Delta, as in TmMgGaO4. No series can take that term.
lattice: triangular
couplings: {J1: {zz: J}}
linear: {x: -Delta}
g: {zz: gz}
series: {clusters: 7}
