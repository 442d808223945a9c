sources += files('table.cpp', 'text.cpp')
