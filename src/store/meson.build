sources += files(
  'dataset.cpp',
  'descriptor.cpp',
  'file_errors.cpp',
  'hdf5_file.cpp',
  'journal.cpp',
  'lock_holder.cpp',
  'model_layout.cpp',
  'results_file.cpp',
  'results_writer.cpp',
  'run_lock.cpp',
  'series_layout.cpp',
  'snapshot.cpp',
)
