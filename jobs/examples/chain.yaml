lattice: chain
fit:
  data: [chain_chi.csv, chain_heat.csv, chain_isotherms.csv]
  report: chain.html
  plot: chain.svg
