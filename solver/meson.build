solver_include = include_directories('include')
solver_for_store = include_directories('for_store')

# Bit sets are counted everywhere, and every x86-64 processor since 2008 has the instruction.
library_args = host_machine.cpu_family() == 'x86_64' ? ['-mpopcnt'] : []

# A folder may use only the folders before it, which tests/layers checks.
solver_sources = files('src/condense.cpp', 'src/solver.cpp')
foreach folder : ['support', 'policy', 'number', 'linear', 'lp', 'decide', 'cone', 'redundancy', 'projection', 'integer']
  subdir('src' / folder)
endforeach

solver_lib = static_library(
  'clpq-solver',
  solver_sources,
  cpp_args: library_args,
  include_directories: solver_include,
  implicit_include_directories: false,
  dependencies: number_deps,
)
