hull_include = include_directories('include')
hull_private = [hull_include, include_directories('src'), store_private]

hull_lib = static_library(
  'clpq-hull',
  'src/hull.cpp',
  'src/operand.cpp',
  'src/polyhedron.cpp',
  cpp_args: library_args,
  include_directories: hull_private,
)
