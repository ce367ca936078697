foreach layer : ['solver', 'store', 'hull', 'files']
  install_subdir('..' / layer / 'include' / 'clpq', install_dir: get_option('includedir'))
endforeach

# GMP and FLINT are public, since <clpq/interop.hpp> includes them. A static clpq also needs MPFR.
import('pkgconfig').generate(
  clpq_lib,
  description: 'An exact, incremental constraint store over the rationals',
  libraries: public_deps,
)

fs = import('fs')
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
  'library': fs.name(clpq_lib.full_path()),
  'kind': is_static ? 'STATIC' : 'SHARED',
}

# The CMake package records the folders in which this build found its libraries and their headers.
# A library is where pkg-config says, or else under a -L option, or else on the compiler's own path.
option_dirs = []
foreach option : get_option('cpp_link_args')
  option_dirs += option.startswith('-L') ? option.substring(2) : []
endforeach
foreach name, dep : {'flint': flint_dep, 'mpfr': mpfr_dep, 'gmp': gmp_dep, 'gmpxx': gmpxx_dep}
  dirs = dep.type_name() == 'pkgconfig' ? [dep.get_variable(pkgconfig: 'libdir', default_value: '')] : []
  dirs += option_dirs
  foreach suffix : ['so', 'dylib', 'a']
    asked = run_command(cxx.cmd_array(), '-print-file-name=lib@0@.@1@'.format(name, suffix), check: false)
    dirs += fs.parent(asked.stdout().strip())
  endforeach
  found = ''
  foreach dir : dirs
    foreach suffix : ['so', 'dylib', 'a']
      if found == '' and fs.is_absolute(dir) and fs.exists(dir / 'lib@0@.@1@'.format(name, suffix))
        found = dir
      endif
    endforeach
  endforeach
  cmake_values += {name + '_libdir': found}
endforeach

# The preprocessor lists the headers that it reads.
header_args = get_option('cpp_args')
foreach dep : number_deps
  if dep.type_name() == 'pkgconfig'
    header_args += ['-isystem', dep.get_variable(pkgconfig: 'includedir', default_value: '.')]
  endif
endforeach
header_args += ['-include', 'gmp.h', '-include', 'flint/fmpq.h']
read = run_command(cxx.cmd_array(), header_args, '-M', '-xc++', '/dev/null', check: false)
foreach name, header : {'flint': '/flint/fmpq.h', 'gmp': '/gmp.h'}
  found = ''
  foreach path : read.stdout().split()
    found = found == '' and path.endswith(header) ? path.replace(header, '') : found
  endforeach
  cmake_values += {name + '_includedir': found}
endforeach

foreach name : ['clpqConfig.cmake', 'clpqConfigVersion.cmake']
  configure_file(input: name + '.in', output: name, configuration: cmake_values, format: 'cmake@', install_dir: cmake_dir)
endforeach
