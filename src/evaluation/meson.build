sources += files(
  'cold_evaluation.cpp',
  'evaluation.cpp',
  'field_evaluation.cpp',
  'scattering_evaluation.cpp',
  'tensor_evaluation.cpp',
)
