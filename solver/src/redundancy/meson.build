solver_sources += files(
  'clarkson.cpp',
  'implied_bounds.cpp',
  'redundancy.cpp',
)
