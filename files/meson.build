files_include = include_directories('include')

files_lib = static_library(
  'clpq-files',
  'src/cdd/matrix.cpp',
  'src/cdd/polyhedron_file.cpp',
  'src/cdd/solve.cpp',
  'src/cdd/writer.cpp',
  'src/mps/fields.cpp',
  'src/mps/mps.cpp',
  'src/plot/outline.cpp',
  'src/plot/svg.cpp',
  'src/plot/window.cpp',
  'src/reading.cpp',
  'src/words.cpp',
  cpp_args: library_args,
  include_directories: [files_include, hull_include, hull_for_files, store_include, store_for_hull, solver_include],
  implicit_include_directories: false,
)
