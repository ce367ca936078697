hull_include = include_directories('include')
hull_path = [hull_include, store_include, store_for_hull, solver_include]

hull_lib = static_library(
  'clpq-hull',
  'src/hull.cpp',
  'src/operand.cpp',
  'src/polyhedron.cpp',
  cpp_args: library_args,
  include_directories: hull_path,
  implicit_include_directories: false,
)
