sources += files(
  'cells.cpp',
  'columns.cpp',
  'conversion.cpp',
  'heading.cpp',
  'layout.cpp',
  'measurement.cpp',
  'options.cpp',
  'quantum_design.cpp',
  'sheet.cpp',
  'sweeps.cpp',
  'units.cpp',
)
