# The tests replay each target's seeds. tools/fuzz.sh links the same targets with libFuzzer, and builds no more of
# the program than the folders named here.
lattice_folders = ['support', 'algebra', 'model', 'formats/text', 'formats/lattice']
measurement_folders = ['support', 'algebra', 'model', 'formats/text', 'formats/measurements']
fuzz_targets = {
  'alps': lattice_folders,
  'job': parts_of.keys(),  # its fit section is checked by the fit, which draws in most of the program
  'magnetometer': measurement_folders,
  'structure': lattice_folders,
  'table': measurement_folders,
  'workbook': measurement_folders,
}

fuzzing = '-fsanitize=fuzzer-no-link' in get_option('cpp_args')
replay = static_library('replay', 'replay.cpp', override_options: ['optimization=0'], build_by_default: false)

foreach target, folders : fuzz_targets
  parts = fuzzing ? [] : [replay]
  foreach folder : folders
    parts += parts_of[folder]
  endforeach
  program = executable('fuzz_' + target, target + '.cpp', link_with: parts, include_directories: includes,
                       dependencies: libraries, link_args: fuzzing ? ['-fsanitize=fuzzer'] : [],
                       override_options: ['optimization=0'], build_by_default: false)
  test('fuzz_' + target, program, args: meson.current_source_dir() / 'seeds' / target, suite: 'seeds')
endforeach
