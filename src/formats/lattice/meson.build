sources += built_in_lattices

# Clang cannot compile the headers of gemmi 0.5 as C++20.
extra_parts += static_library('cif', 'cif.cpp', include_directories: includes, dependencies: libraries,
                              override_options: ['cpp_std=c++17'], pic: false)
