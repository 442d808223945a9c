sources += files(
  'job.cpp',
)
