project(
  'clpq',
  'cpp',
  version: '0.1.0',
  meson_version: '>=1.0',
  default_options: [
    'b_ndebug=if-release',
    'buildtype=release',
    'cpp_std=c++20',
    'default_library=static',
    'warning_level=3',
  ],
)

cxx = meson.get_compiler('cpp')
add_project_arguments(
  '-Wshadow',
  '-Wconversion',
  '-DCLPQ_CHECKS=@0@'.format(get_option('checks').to_string()),
  # Without this, position-independent code cannot inline its own exported functions.
  cxx.get_supported_arguments('-fno-semantic-interposition'),
  language: 'cpp',
)
if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
endif

# FLINT 3 has a pkg-config file; FLINT 2.9 has none.
flint_dep = dependency('flint', method: 'pkg-config', required: false, include_type: 'system')
if not flint_dep.found()
  flint_dep = cxx.find_library('flint', has_headers: 'flint/fmpz.h')
endif
number_deps = [flint_dep, dependency('gmp', include_type: 'system')]

# Each layer sees its own headers and those of the layers beneath it.
subdir('solver')
subdir('store')
subdir('hull')

clpq_lib = library(
  'clpq',
  link_whole: [solver_lib, store_lib, hull_lib],
  dependencies: number_deps,
  version: meson.project_version(),
  install: true,
)
clpq_dep = declare_dependency(
  include_directories: [solver_include, store_include, hull_include],
  link_with: clpq_lib,
  dependencies: number_deps,
)
meson.override_dependency('clpq', clpq_dep)
subdir('packaging')

with_repl = get_option('repl').disable_auto_if(meson.is_subproject()).allowed()
with_tests = cxx.has_header(
  'doctest/doctest.h',
  required: get_option('tests').disable_auto_if(meson.is_subproject()),
)
with_bench = get_option('bench').enabled()

if with_repl
  subdir('repl')
endif
if with_tests or with_bench
  subdir('tests/support')
endif
if with_tests
  subdir('tests')
  subdir('examples')
endif
if with_bench
  subdir('bench')
endif
