store_include = include_directories('include')
store_private = [store_include, include_directories('src'), solver_private]

store_lib = static_library(
  'clpq-store',
  'src/constraint.cpp',
  'src/expr.cpp',
  'src/print.cpp',
  include_directories: store_private,
)
