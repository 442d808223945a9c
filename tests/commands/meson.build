test('commands', find_program('python3'), args: [files('test_small_job.py'), lcse], suite: 'program', timeout: 900)
test('tutorial', find_program('python3'), args: [files('test_tutorial.py'), lcse], suite: 'program', timeout: 900)
