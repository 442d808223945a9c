configure_file(input: 'module_text.hpp.in', output: 'module_text.hpp',
               configuration: {'MODULE': import('fs').read('module.py')})
