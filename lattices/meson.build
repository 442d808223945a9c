# Builds each NAME.yaml into the program. Its first line is the description that `lcse lattice list` prints.
lattice_names = [
  'chain',
  'alternating-chain',
  'j1j2-chain',
  'ladder',
  'sawtooth',
  'square',
  'j1j2-square',
  'triangular',
  'anisotropic-triangular',
  'honeycomb',
  'kagome',
  'breathing-kagome',
  'shastry-sutherland',
  'checkerboard',
  'bilayer',
  'dimer',
  'simple-cubic',
  'bcc',
  'fcc',
  'diamond',
  'pyrochlore',
  'hyperkagome',
]

lattice_entries = ''
foreach name : lattice_names
  lattice_entries += '{"@0@", R"yaml(@1@)yaml"},\n'.format(name, import('fs').read(name + '.yaml'))
endforeach
built_in_lattices = configure_file(input: 'entries.cpp.in', output: 'entries.cpp',
                                   configuration: {'ENTRIES': lattice_entries})
