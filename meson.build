project('lcse', ['c', 'cpp'], version: '1.2.0', license: 'MIT', meson_version: '>=1.0',
        default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=2',
                          'unity=on', 'unity_size=100'])

cpp = meson.get_compiler('cpp')
libraries = [
  dependency('boost', modules: ['program_options', 'serialization'], include_type: 'system'),
  cpp.find_library('boost_mpi'),
  dependency('mpi', language: 'cpp', include_type: 'system'),
  dependency('hdf5', method: 'pkg-config', include_type: 'system'),
  dependency('cairo', include_type: 'system'),
  dependency('eigen3', include_type: 'system'),
  dependency('fmt'),
  dependency('gmpxx'),
  dependency('libhwy'),
  dependency('libxxhash'),
  dependency('libzip'),
  dependency('spglib'),
  dependency('nlohmann_json'),
  dependency('pugixml'),
  dependency('threads'),
  dependency('yaml-cpp'),
]
add_project_arguments('-DOMPI_SKIP_MPICXX', '-DMPICH_SKIP_MPICXX', language: 'cpp')
add_project_arguments('-DLCSE_VERSION="@0@"'.format(meson.project_version()), language: 'cpp')
if cpp.get_id() == 'gcc' and cpp.version().version_compare('<13')
  # GCC 12 gives these falsely for the inlined code of std::string, std::vector and fmt.
  add_project_arguments('-Wno-restrict', '-Wno-stringop-overflow', '-Wno-array-bounds', language: 'cpp')
endif
if cpp.get_id() == 'gcc' and host_machine.cpu_family() == 'x86_64'
  # This uses no newer instruction. The generic tuning clears small arrays with `rep stos`, which is slow everywhere.
  add_project_arguments('-mtune=skylake', language: 'cpp')
endif

includes = include_directories('src')
subdir('lattices')
subdir('src')

core = declare_dependency(link_with: core_parts, include_directories: includes, dependencies: libraries)
lcse = executable('lcse', cli_sources, dependencies: core, install: true)

install_subdir('jobs', install_dir: get_option('datadir') / 'lcse')
manual = get_option('datadir') / 'doc' / 'lcse'
install_subdir('docs', install_dir: manual, exclude_files: ['lcse.1'])
install_data('LICENSE', 'README.md', install_dir: manual)
install_man('docs/lcse.1')

# Before version 1.7, Meson builds every test along with the program.
tests = get_option('tests')
if tests.enabled() or (tests.auto() and (get_option('buildtype') != 'release' or meson.version().version_compare('>=1.7')))
  subdir('tests')
endif
