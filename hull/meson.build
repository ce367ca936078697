hull_include = include_directories('include')
hull_for_files = include_directories('for_files')
hull_path = [hull_include, store_include, store_for_hull, solver_include]

hull_lib = static_library(
  'clpq-hull',
  'src/axes.cpp',
  'src/description.cpp',
  'src/faces.cpp',
  'src/generated.cpp',
  'src/generators.cpp',
  'src/hull.cpp',
  'src/irredundant.cpp',
  'src/operand.cpp',
  'src/operations.cpp',
  'src/polyhedron.cpp',
  'src/volume.cpp',
  cpp_args: library_args,
  include_directories: hull_path,
  implicit_include_directories: false,
)
