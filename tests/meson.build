# One Catch2 program a folder. Without Catch2, of version 2 or 3, they are left out.
catch2 = dependency('catch2', 'Catch2', required: false, disabler: true)
test_includes = include_directories('.')
test_arguments = ['-DLCSE_SOURCE_DIR="@0@"'.format(meson.project_source_root())]
test_main = static_library('test_main', 'main.cpp', dependencies: catch2, override_options: ['optimization=0'],
                           build_by_default: false)
# The textbook method allocates so often that AddressSanitizer's usual records make it crawl.
light_asan = {'ASAN_OPTIONS': 'malloc_context_size=0:quarantine_size_mb=4'}

suites = [
  'core',
  'support',
  'lattice',
  'analysis',
  'measurements',
  'export',
  'commands',
  'run',
  'fit',
  'report',
  'field',
  'scattering',
  'anisotropy',
  'traces',
  'clusters',
]
foreach suite : suites
  test_sources = []
  test_libraries = []
  subdir(suite)
  if test_sources.length() > 0
    test(suite,
         executable('test_' + suite, test_sources, link_with: test_main, dependencies: [core, catch2, test_libraries],
                    include_directories: test_includes, cpp_args: test_arguments,
                    override_options: ['optimization=0'], build_by_default: false),
         env: suite == 'core' ? light_asan : {}, suite: 'unit', timeout: 900)
  endif
endforeach

subdir('fuzz')
