sources += files(
  'launcher.cpp',
  'mpi_library.cpp',
  'node_memory.cpp',
  'ranges.cpp',
  'resources.cpp',
  'scheduler.cpp',
  'stop.cpp',
  'task_queue.cpp',
  'world.cpp',
)
