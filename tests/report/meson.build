test_sources += files(
  'pictures.cpp',
)
