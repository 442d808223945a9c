sources += files(
  'fit_section.cpp',
  'job.cpp',
  'starter.cpp',
)
