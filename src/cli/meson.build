cli_sources += files(
  'arguments.cpp',
  'data.cpp',
  'eval.cpp',
  'export.cpp',
  'fit.cpp',
  'lattice.cpp',
  'main.cpp',
  'resume.cpp',
  'run.cpp',
  'run_options.cpp',
  'status.cpp',
)
