solver_sources += files(
  'check.cpp',
  'error.cpp',
  'monitor.cpp',
)
