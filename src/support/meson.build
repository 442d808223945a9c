sources += files('quoting.cpp', 'table.cpp', 'text.cpp')
