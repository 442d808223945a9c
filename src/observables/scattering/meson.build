sources += files(
  'correlations.cpp',
  'form_factor.cpp',
  'form_factor_table.cpp',
  'ordering.cpp',
  'scattering_method.cpp',
  'spectrum.cpp',
  'structure_factor.cpp',
  'wave_vectors.cpp',
)
