sources += files(
  'tensor_pair_route.cpp',
  'tensor_pair_sums.cpp',
)
