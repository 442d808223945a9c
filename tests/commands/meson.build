test('commands', find_program('python3'), args: [files('test_small_job.py'), lcse], suite: 'program', timeout: 900)
