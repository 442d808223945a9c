sources += files(
  'expansion.cpp',
  'routes.cpp',
)
