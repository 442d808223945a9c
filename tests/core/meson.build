# The tests are not optimised, but the textbook method has to be. It must not see nauty's macros.
nauty = dependency('nauty', required: false, disabler: true, include_type: 'system')
test_references = declare_dependency(
  link_with: static_library('test_references', 'matrix_textbook.cpp', 'nauty_form.cpp', 'textbook.cpp',
                            dependencies: [core, nauty],
                            include_directories: test_includes, override_options: ['unity=off'],
                            build_by_default: false),
  dependencies: nauty)

test_sources += files('clusters_test.cpp', 'series_test.cpp', 'stages_test.cpp')
test_libraries += test_references

executable('time_references', 'time_references.cpp', dependencies: [core, test_references],
           include_directories: test_includes, build_by_default: false)
