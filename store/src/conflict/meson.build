store_sources += files(
  'conflict.cpp',
  'tracer.cpp',
  'unsat_core.cpp',
)
