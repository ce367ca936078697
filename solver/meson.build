solver_include = include_directories('include')
solver_private = [solver_include, include_directories('src')]

# Adjacency tests count bits. Every x86-64 processor since 2008 has the instruction.
solver_args = host_machine.cpu_family() == 'x86_64' ? ['-mpopcnt'] : []

solver_lib = static_library(
  'clpq-solver',
  'src/arithmetic.cpp',
  'src/error.cpp',
  'src/integer.cpp',
  'src/interop.cpp',
  'src/rational.cpp',
  cpp_args: solver_args,
  include_directories: solver_private,
  dependencies: number_deps,
)
