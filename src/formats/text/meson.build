sources += files(
  'energy.cpp',
  'expression.cpp',
  'input.cpp',
  'setting.cpp',
  'units.cpp',
  'xml.cpp',
  'yaml.cpp',
)
