store_sources += files(
  'constraint.cpp',
  'expr.cpp',
  'linear.cpp',
  'print.cpp',
)
