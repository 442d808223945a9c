# The job of format_2_centred.h5, which keep_format.sh makes. Its vectors are those of a C-centred cell.
lattice:
  vectors: [[0, 3, 0], [0, 0, 5.5], [6, 1.5, 0]]
  sites: {Cu: [0, 0, 0]}
  shells: 1
g: [ga, gb, gc]
series: {susceptibility: 4}
