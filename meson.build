project(
  'clpq',
  'cpp',
  version: '0.1.0',
  meson_version: '>=1.0',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=3', 'b_ndebug=if-release'],
)

cxx = meson.get_compiler('cpp')
add_project_arguments('-Wshadow', '-Wconversion', language: 'cpp')

gmp_dep = dependency('gmp')
flint_dep = dependency('flint', required: false)
if not flint_dep.found()
  flint_dep = cxx.find_library('flint', has_headers: 'flint/fmpz.h')
endif
number_deps = [gmp_dep, flint_dep]

# Each layer sees its own headers and those of the layers beneath it.
subdir('solver')
subdir('store')
subdir('hull')

clpq_include = [solver_include, store_include, hull_include]
clpq_lib = static_library('clpq', link_whole: [solver_lib, store_lib, hull_lib], dependencies: number_deps)
clpq_dep = declare_dependency(include_directories: clpq_include, link_with: clpq_lib, dependencies: number_deps)
