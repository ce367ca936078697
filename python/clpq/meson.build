python_module = python.extension_module(
  '_core',
  python_sources,
  dependencies: [clpq_dep, pybind11_dep, python.dependency(include_type: 'system')],
  link_args: cxx.get_supported_link_arguments('-Wl,--version-script=' + python_exports),
  link_depends: python_exports,
  subdir: 'clpq',
  install: true,
)

package_files = ['__init__.py', '_core.pyi', '_errors.py', '_files.py', '_pickling.py', '_results.py', 'py.typed']
python.install_sources(package_files, subdir: 'clpq')
python_package = [python_module]
foreach name : package_files
  python_package += import('fs').copyfile(name)
endforeach
