# Includes point only up this list; tools/check_layers.py holds us to that.
folders = [
  'support',
  'algebra',
  'model',
  'graphs',
  'weights',
  'reduce',
  'embed',
  'routes/one_coupling',
  'routes/workspace',
  'routes/heisenberg',
  'routes/correlations',
  'routes/anisotropy',
  'routes/pair_tensors',
  'routes/field',
  'routes/clusters',
  'expansion',
  'resummation',
  'observables/common',
  'observables/series',
  'observables/scattering',
  'observables/clusters',
  'observables',
  'evaluation',
  'fit',
  'parallel',
  'store',
  'formats/text',
  'formats/lattice',
  'formats/measurements',
  'formats/options',
  'formats/job',
  'formats/export',
  'report',
  'run',
]

# Each folder lists its files in `sources` and becomes a library, compiled as one unit.
parts_of = {}
core_parts = []
foreach folder : folders
  sources = []
  extra_parts = []
  subdir(folder)
  parts = extra_parts + static_library(folder.underscorify(), sources, include_directories: includes,
                                       implicit_include_directories: false, dependencies: libraries, pic: false)
  parts_of += {folder: parts}
  core_parts += parts
endforeach

cli_sources = []
subdir('cli')
