sources += files('canonical.cpp', 'census.cpp', 'multigraph.cpp', 'skeleton.cpp', 'topology.cpp')
