project(
  'clpq',
  'cpp',
  version: '0.1.0',
  meson_version: '>=1.0',
  # From Meson 1.8, a subproject's default build type would override its parent's.
  default_options: (meson.is_subproject() ? [] : ['buildtype=release']) + [
    'b_ndebug=if-release',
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
if get_option('unity') == 'on'
  # GCC takes the sources that a unity file includes for headers.
  add_project_arguments(cxx.get_supported_arguments('-Wno-subobject-linkage'), language: 'cpp')
endif
if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
endif

# FLINT 2.9 has no pkg-config file, and that of 3.0 leaves out -lflint.
flint_dep = dependency('flint', version: '>=3.1', method: 'pkg-config', required: false, include_type: 'system')
if not flint_dep.found()
  flint_dep = cxx.find_library('flint', has_headers: 'flint/fmpz.h')
endif
mpfr_dep = dependency('mpfr', include_type: 'system')
gmp_dep = dependency('gmp', include_type: 'system')
number_deps = [flint_dep, mpfr_dep, gmp_dep]
# The library calls nothing in gmpxx, but <clpq/interop.hpp> hands its types to the host.
gmpxx_dep = dependency('gmpxx', include_type: 'system')
public_deps = [gmpxx_dep, number_deps]
is_installed = not meson.is_subproject() and not get_option('wheel')
installed_rpath = get_option('default_library') == 'static' ? '' : get_option('prefix') / get_option('libdir')

# Each layer sees its own headers and those of the layers beneath it.
subdir('solver')
subdir('store')
subdir('hull')
subdir('files')

layer_libs = [solver_lib, store_lib, hull_lib, files_lib]
public_includes = [solver_include, store_include, hull_include, files_include]
exports = meson.current_source_dir() / 'packaging' / 'libclpq.map'
clpq_lib = library(
  'clpq',
  link_whole: layer_libs,
  link_args: cxx.get_supported_link_arguments('-Wl,--version-script=' + exports),
  link_depends: exports,
  dependencies: number_deps,
  version: meson.project_version(),
  install: is_installed or get_option('default_library') != 'static',
)
clpq_dep = declare_dependency(include_directories: public_includes, link_with: clpq_lib, dependencies: public_deps)
# For the tests and the benchmark, which also call what a shared library does not export.
clpq_inside_dep = declare_dependency(include_directories: public_includes, link_with: layer_libs, dependencies: public_deps)
meson.override_dependency('clpq', clpq_dep)
if is_installed
  subdir('packaging')
endif

with_repl = get_option('repl').disable_auto_if(meson.is_subproject()).allowed()
with_tests = cxx.has_header(
  'doctest/doctest.h',
  required: get_option('tests').disable_auto_if(meson.is_subproject()),
)
with_bench = get_option('bench').enabled()

subdir('terms')
if with_repl
  subdir('repl')
endif
swipl_dep = dependency(
  'swipl',
  include_type: 'system',
  required: get_option('swipl').disable_auto_if(meson.is_subproject() or get_option('b_sanitize') != 'none'),
)
if swipl_dep.found()
  subdir('swipl')
endif
python = import('python').find_installation(pure: false, required: get_option('python'))
with_python = python.found() and python.dependency(required: get_option('python')).found()
if with_python
  pybind11_dep = dependency('pybind11', include_type: 'system', required: false)
  with_python = pybind11_dep.found() or get_option('python').enabled()
endif
if with_python
  subdir('python')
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
