sources += files(
  'mpi_library.cpp',
  'ranges.cpp',
  'resources.cpp',
  'scheduler.cpp',
  'stop.cpp',
  'task_queue.cpp',
  'thread_pool.cpp',
  'world.cpp',
)
