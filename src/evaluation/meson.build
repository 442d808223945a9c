sources += files(
  'cold_evaluation.cpp',
  'evaluation.cpp',
  'scattering_evaluation.cpp',
  'tensor_evaluation.cpp',
)
