sources += files(
  'contents.cpp',
  'csv.cpp',
  'json.cpp',
  'mathematica.cpp',
  'python.cpp',
)
configure_file(input: 'module_text.hpp.in', output: 'module_text.hpp',
               configuration: {'MODULE': import('fs').read('module.py')})
