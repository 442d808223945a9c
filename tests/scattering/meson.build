# The tests are not optimised, but the textbook method has to be.
test_libraries += declare_dependency(
  link_with: static_library('textbook_dynamics', 'textbook_dynamics.cpp', dependencies: core,
                            include_directories: test_includes, build_by_default: false))
test_sources += files('line_shapes.cpp', 'series.cpp', 'tensors.cpp')
test_libraries += test_references
