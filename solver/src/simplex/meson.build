solver_sources += files(
  'component.cpp',
  'linear_solver.cpp',
  'optimise.cpp',
  'probe.cpp',
  'simplex_bounds.cpp',
  'simplex_chains.cpp',
  'simplex_search.cpp',
  'tableau.cpp',
)
