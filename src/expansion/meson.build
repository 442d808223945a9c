sources += files(
  'closed_route.cpp',
  'expansion.cpp',
  'field_route.cpp',
  'pair_route.cpp',
  'route.cpp',
  'routes.cpp',
  'tensor_route.cpp',
)
