sources += files(
  'closed_route.cpp',
)
