# Two spins
vectors: []
sites:
  A: [0]
  B: [1]
shells: 1
