sources += files(
  'activity.cpp',
  'pages.cpp',
  'quoting.cpp',
  'table.cpp',
  'text.cpp',
  'thread_pool.cpp',
  'threads.cpp',
)
