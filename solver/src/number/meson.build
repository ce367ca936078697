solver_sources += files(
  'arithmetic.cpp',
  'integer.cpp',
  'interop.cpp',
  'pool.cpp',
  'rational.cpp',
  'roots.cpp',
)
