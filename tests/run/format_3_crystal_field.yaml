# The job of format_3_crystal_field.h5, which keep_format.sh makes.
lattice:
  vectors: [[4, 0, 0]]
  axes: [[4, 0, 0], [-2, 2*sqrt(3), 0], [0, 0, 9]]
  sites:
    Er: {position: [0], ion: Er3+, levels: 4, crystal_field: {B20: B20, B43: B43, B4-3: sqrt(3)*B43}}
    Tm: {position: [0.5], spin: 1/2, g: {zz: gz}, linear: {x: -Delta}}
  shells: 1
series: {clusters: 3}
