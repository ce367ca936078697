solver_include = include_directories('include')
solver_private = [solver_include, include_directories('src')]

# Bit sets are counted everywhere, and every x86-64 processor since 2008 has the instruction.
library_args = host_machine.cpu_family() == 'x86_64' ? ['-mpopcnt'] : []

solver_lib = static_library(
  'clpq-solver',
  'src/arithmetic.cpp',
  'src/branch_and_bound.cpp',
  'src/draft.cpp',
  'src/error.cpp',
  'src/integer.cpp',
  'src/integrality.cpp',
  'src/interop.cpp',
  'src/monitor.cpp',
  'src/optimise.cpp',
  'src/projection/adjacency.cpp',
  'src/projection/cone.cpp',
  'src/projection/dense.cpp',
  'src/projection/disequations.cpp',
  'src/projection/double_description.cpp',
  'src/projection/eliminator.cpp',
  'src/projection/fourier_motzkin.cpp',
  'src/projection/long_sums.cpp',
  'src/projection/project.cpp',
  'src/projection/race.cpp',
  'src/projection/ray_table.cpp',
  'src/projection/redundancy.cpp',
  'src/projection/vertex_growth.cpp',
  'src/rational.cpp',
  'src/row.cpp',
  'src/simplex_bounds.cpp',
  'src/simplex_chains.cpp',
  'src/simplex_search.cpp',
  'src/small_system.cpp',
  'src/solver.cpp',
  'src/spares.cpp',
  'src/tableau.cpp',
  'src/wide_form.cpp',
  cpp_args: library_args,
  include_directories: solver_private,
  dependencies: number_deps,
)
