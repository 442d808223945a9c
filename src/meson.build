# Includes point only up this list.
folders = [
  'support',
  'series',
  'lattice',
  'graphs',
  'weights',
  'reduce',
  'embed',
  'analysis',
  'parallel',
  'store',
  'formats/lattice',
  'formats/job',
  'formats/measurements',
  'formats/export',
  'formats/report',
  'pipeline',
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
