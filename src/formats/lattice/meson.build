sources += files(
  'coupling_edits.cpp',
  'expression.cpp',
  'inline_lattice.cpp',
  'input.cpp',
  'library.cpp',
  'setting.cpp',
  'source.cpp',
  'yaml.cpp',
)
