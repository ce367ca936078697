store_include = include_directories('include')
store_for_hull = include_directories('for_hull')
store_path = [store_include, store_for_hull, solver_include, solver_for_store]

# A folder may use only the folders before it, which tests/layers checks.
store_sources = []
foreach folder : ['expr', 'proof', 'conflict', 'nonlinear', 'answer', 'search', 'state']
  subdir('src' / folder)
endforeach

store_lib = static_library(
  'clpq-store',
  store_sources,
  cpp_args: library_args,
  include_directories: store_path,
  implicit_include_directories: false,
)
