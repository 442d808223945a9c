# Er3+ in a trigonal crystal field, with a weak exchange. Clusters of two sites or more keep its two lowest doublets.
lattice: triangular
spin: 15/2
g: 6/5
crystal_field: {B20: B20, B40: B40, B43: B43, B60: B60, B63: B63, B66: B66}
levels: 4
series: {clusters: 4}
