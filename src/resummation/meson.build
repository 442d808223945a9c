sources += files(
  'accelerated_sums.cpp',
  'bounded_sum.cpp',
  'continued_fraction.cpp',
  'entropy_curve.cpp',
  'ground_energy.cpp',
  'ground_state.cpp',
  'linear.cpp',
  'pade.cpp',
  'power_series.cpp',
  'resummation.cpp',
)
