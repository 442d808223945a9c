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
  'cli',
]

sources_of = {}
foreach folder : folders
  sources = []
  subdir(folder)
  sources_of += {folder: sources}
  core_sources += sources
endforeach
