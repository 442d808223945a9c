sources += files(
  'cumulants.cpp',
  'inverse_susceptibility.cpp',
  'response.cpp',
  'sector_traces.cpp',
  'splits.cpp',
  'sub_responses.cpp',
  'total_responses.cpp',
)
