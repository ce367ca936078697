hull_include = include_directories('include')
hull_path = [hull_include, store_include, store_for_hull, solver_include]

hull_lib = static_library(
  'clpq-hull',
  'src/axes.cpp',
  'src/file/matrix.cpp',
  'src/file/polyhedron_file.cpp',
  'src/file/words.cpp',
  'src/description.cpp',
  'src/generators.cpp',
  'src/hull.cpp',
  'src/operand.cpp',
  'src/operations.cpp',
  'src/polyhedron.cpp',
  cpp_args: library_args,
  include_directories: hull_path,
  implicit_include_directories: false,
)
