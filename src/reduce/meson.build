sources += files('cumulants.cpp', 'inverse_susceptibility.cpp', 'response.cpp', 'sub_responses.cpp')
