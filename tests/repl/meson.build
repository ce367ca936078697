foreach name, suite : {
  'behaviour': '../../cases/behaviour.pl',
  'bridge': '../terms/bridge.pl',
  'builtins': 'builtins.pl',
  'constraints': 'constraints.pl',
  'engine': 'engine.pl',
  'exactness': '../../cases/exactness.pl',
  'field': '../../cases/field.pl',
  'library_predicates': 'libraries.pl',
  'real_numbers': 'reals.pl',
  'search': 'search.pl',
  'waiting': 'waiting.pl',
}
  test(name, clpq_command, args: ['--tap', files(suite)], protocol: 'tap', suite: 'repl', timeout: 120)
endforeach

foreach name : ['command', 'forgetting', 'growth', 'libraries', 'limits', 'mps', 'plot', 'plunit', 'polyhedra', 'programs', 'reals', 'solve', 'statistics', 'terminal', 'text']
  test(
    name,
    find_program('python3'),
    args: ['-B', files(name + '_test.py'), clpq_command],
    env: {'MALLOC_PERTURB_': '0'},  # It would make each of the many starts ten times as slow.
    protocol: 'tap',
    suite: 'repl',
    timeout: 300,
  )
endforeach
