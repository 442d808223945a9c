sources += files(
  'direction.cpp',
  'energy.cpp',
  'expression.cpp',
  'input.cpp',
  'physical_unit.cpp',
  'setting.cpp',
  'spelling.cpp',
  'units.cpp',
  'xml.cpp',
  'yaml.cpp',
)
