python = find_program('/usr/bin/python3', 'python3', required: false, disabler: true)
foreach script : run_command('sh', '-c', 'ls test_*.py', check: true).stdout().split()
  test(script.substring(5, -3), python, args: ['-B', files(script), lcse], suite: 'program', timeout: 900)
endforeach
