sources += files(
  'cut.cpp',
  'inversion.cpp',
  'lattice_sums.cpp',
  'neighbourhood.cpp',
  'patterns.cpp',
  'search.cpp',
  'search_plan.cpp',
  'sum_steps.cpp',
  'tally.cpp',
  'terms.cpp',
  'weighting.cpp',
)
