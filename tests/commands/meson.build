python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)
topics = [
  'anisotropy',
  'clusters',
  'automatic',
  'cold_scattering',
  'combinations',
  'data_files',
  'field',
  'fit_samples',
  'forward_model',
  'joint_fits',
  'low_temperatures',
  'ordering',
  'portable_kernel',
  'python_export',
  'scattering',
  'small_job',
  'structures',
  'tutorial',
]
foreach topic : topics
  test(topic + '_commands', python, args: ['-B', files('test_' + topic + '.py'), lcse], suite: 'program', timeout: 900)
endforeach
