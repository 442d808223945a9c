sources += files(
  'fit_stage.cpp',
)
