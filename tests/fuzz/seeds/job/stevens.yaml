lattice:
  vectors: [[1]]
  axes: [[2, 0, 0], [0, 3, 0], [0, 0, 4]]
  sites:
    Er: {position: [0], ion: Er, levels: 4, crystal_field: {B20: B20, B4-3: sqrt(3)*C43}}
    Tm: {position: [0.5], linear: [-Delta, 0, 0]}
  shells: 1
linear: {z: h}
series: {clusters: 2}
