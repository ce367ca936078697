solver_sources += files(
  'exact_lp.cpp',
  'factor/exact_solve.cpp',
  'factor/fields.cpp',
  'factor/sparse_lu.cpp',
  'float_dual.cpp',
  'float_lp.cpp',
  'float_primal.cpp',
)
