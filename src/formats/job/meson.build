sources += files(
  'job.cpp',
  'starter.cpp',
)
