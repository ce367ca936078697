unit_tests = executable(
  'unit-tests',
  'host_test.cpp',
  'hull_test.cpp',
  'invariants_test.cpp',
  'numbers_test.cpp',
  'paper_test.cpp',
  'statistics_test.cpp',
  'store_test.cpp',
  'waiting_test.cpp',
  include_directories: internals,
  dependencies: [doctest_dep, clpq_inside_dep],
  override_options: 'optimization=0',
)
test('unit', unit_tests, suite: 'unit', timeout: 120)
