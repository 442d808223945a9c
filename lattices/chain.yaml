# Uniform chain
vectors: [[1]]
sites: {A: [0]}
shells: 1
