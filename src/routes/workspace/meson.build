sources += files(
  'route.cpp',
)
