solver_sources += files(
  'branch_and_bound.cpp',
  'integrality.cpp',
)
