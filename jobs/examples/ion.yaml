lattice:
  sites:
    Ce: {position: [0], spin: 5/2, g: 6/7, crystal_field: {B20: B20, B40: B40}}
fit:
  data: [ion_z.csv, ion_x.csv]
  plot: ion.svg
