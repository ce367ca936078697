# The module sees the library's installed headers only. The build folder gets the whole package, so
# that it can be imported from there.
if not pybind11_dep.found()
  # Meson 1.0 does not find the pybind11 that pip installs for a build.
  asked = run_command(python, '-c', 'import pybind11; print(pybind11.get_include())', check: true)
  pybind11_dep = declare_dependency(compile_args: ['-isystem', asked.stdout().strip()])
endif

python_sources = files(
  'src/answers.cpp',
  'src/call.cpp',
  'src/expr.cpp',
  'src/functions.cpp',
  'src/module.cpp',
  'src/numbers.cpp',
  'src/polyhedron.cpp',
  'src/scope.cpp',
  'src/store.cpp',
  'src/symbols.cpp',
  'src/text.cpp',
)
python_exports = meson.current_source_dir() / 'exports.map'
subdir('clpq')

# scripts/python builds this file, which names the interpreter that can import the module.
custom_target(
  output: 'interpreter',
  command: [python, '-c', 'import sys; print(sys.executable)'],
  capture: true,
  depends: python_package,
  build_by_default: true,
)
