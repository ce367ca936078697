oracle_tests = executable(
  'oracle-tests',
  'cases_test.cpp',
  'certificates_test.cpp',
  'chains_test.cpp',
  'conflicts_test.cpp',
  'disequations_test.cpp',
  'engines_test.cpp',
  'faces_test.cpp',
  'forgetting_test.cpp',
  'integer_ranges_test.cpp',
  'integers_test.cpp',
  'judges_test.cpp',
  'methods_test.cpp',
  'nonlinear_test.cpp',
  'ppl_test.cpp',
  'projection_policies_test.cpp',
  'sessions_test.cpp',
  'shuffle_coverage_test.cpp',
  include_directories: internals,
  dependencies: [doctest_dep, session_dep, peer_deps['ppl'], peer_deps['z3']],
  override_options: 'optimization=1',
)
foreach name : ['cases', 'certificates', 'chains', 'conflicts', 'disequations', 'engines', 'faces', 'forgetting', 'integers', 'judges', 'methods', 'netlib', 'nonlinear', 'ppl', 'projection-policies', 'sessions', 'z3']
  test(name, oracle_tests, args: '--test-suite=' + name, suite: 'oracle', timeout: 300)
endforeach

domain_tests = executable(
  'domain-tests',
  'domain_ppl_test.cpp',
  'domain_test.cpp',
  include_directories: internals,
  dependencies: [doctest_dep, support_dep, peer_deps['ppl']],
  override_options: 'optimization=0',
)
test('domain', domain_tests, suite: 'oracle', timeout: 300)

foreach name, tests : {'shuffled': oracle_tests, 'shuffled-domain': domain_tests}
  test(name, tests, args: '--test-case=*[shuffles]', env: {'CLPQ_TEST_SHUFFLE': '1', 'CLPQ_TEST_SCALE': '2'}, suite: 'oracle', timeout: 300)
endforeach

# Apart from the rest, as it replaces operator new.
interruption_tests = executable(
  'interruption-tests',
  'interruption_test.cpp',
  'scarce_memory.cpp',
  include_directories: internals,
  dependencies: [doctest_dep, support_dep],
  override_options: 'optimization=0',
)
test('interruption', interruption_tests, suite: 'oracle', timeout: 300)

# Apart from the rest, so that the build under ThreadSanitizer is small.
thread_tests = executable(
  'thread-tests',
  'threads_test.cpp',
  include_directories: internals,
  dependencies: [doctest_dep, session_dep, dependency('threads')],
  override_options: 'optimization=0',
)
test('threads', thread_tests, suite: 'oracle', timeout: 300)
