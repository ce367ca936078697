foreach layer : ['solver', 'store', 'hull']
  install_subdir('..' / layer / 'include' / 'clpq', install_dir: get_option('includedir'))
endforeach

# GMP and FLINT are public: <clpq/interop.hpp> includes them, and a static clpq needs them.
import('pkgconfig').generate(
  clpq_lib,
  description: 'An exact, incremental constraint store over the rationals',
  libraries: public_deps,
)

cmake_dir = get_option('libdir') / 'cmake' / 'clpq'
to_prefix = []
foreach part : cmake_dir.split('/')
  to_prefix += '..'
endforeach
is_static = get_option('default_library') == 'static'
cmake_values = {
  'version': meson.project_version(),
  # Relative where it can be, so that the installed tree can move.
  'prefix': cmake_dir.startswith('/') ? get_option('prefix') : '/'.join(to_prefix),
  'includedir': get_option('includedir'),
  'library': import('fs').name(clpq_lib.full_path()),
  'kind': is_static ? 'STATIC' : 'SHARED',
}
foreach name : ['clpqConfig.cmake', 'clpqConfigVersion.cmake']
  configure_file(input: name + '.in', output: name, configuration: cmake_values, format: 'cmake@', install_dir: cmake_dir)
endforeach
