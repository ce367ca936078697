store_include = include_directories('include')
store_private = [store_include, include_directories('src'), solver_private]

store_lib = static_library(
  'clpq-store',
  'src/constraint.cpp',
  'src/dump.cpp',
  'src/expander.cpp',
  'src/expr.cpp',
  'src/infima.cpp',
  'src/isolate.cpp',
  'src/linear.cpp',
  'src/ordering.cpp',
  'src/polynomial.cpp',
  'src/print.cpp',
  'src/project_nonlinear.cpp',
  'src/renaming.cpp',
  'src/state.cpp',
  'src/store.cpp',
  'src/tell.cpp',
  'src/unsat_core.cpp',
  cpp_args: library_args,
  include_directories: store_private,
)
