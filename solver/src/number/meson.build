solver_sources += files(
  'arithmetic.cpp',
  'enclosure.cpp',
  'integer.cpp',
  'interop.cpp',
  'limbs.cpp',
  'pool.cpp',
  'rational.cpp',
  'roots.cpp',
)
