sources += files('integer.cpp', 'polynomial.cpp', 'results.cpp', 'spin.cpp')
