test_sources += files(
  'test_launch.cpp',
  'test_planning.cpp',
  'test_shared_tables.cpp',
  'test_store.cpp',
  'toy.cpp',
)

# Whole programs under signals and mpirun. h5py belongs to the system's Python, which need not be first on the path.
faulty_run = executable('faulty_run', 'faulty_run.cpp', 'toy.cpp', dependencies: core,
                        include_directories: test_includes, build_by_default: false)
system_python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)
environment = {'LCSE': lcse.full_path(), 'FAULTY_RUN': faulty_run.full_path(), 'SANITIZER': get_option('b_sanitize')}
foreach topic : ['faults', 'ranks', 'nodes', 'commands', 'limits', 'locks', 'kept_files']
  test('run_' + topic, system_python, args: ['-B', files('test_' + topic + '.py')], depends: [lcse, faulty_run],
       env: environment, suite: 'program', timeout: 900)
endforeach
