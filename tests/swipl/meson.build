test(
  'swipl',
  find_program('python3'),
  args: ['-B', files('swipl_test.py'), clpq_command, swipl_module],
  env: {'MALLOC_PERTURB_': '0'},
  protocol: 'tap',
  suite: 'swipl',
  timeout: 300,
)
