# The C++ examples link with the library as it was built, sanitizers and all.
compiler = cxx.cmd_array() + ['-std=c++20', '-Wall', '-Werror', 'example.cpp', '-o', 'example']
foreach layer : ['solver', 'store', 'hull', 'files']
  compiler += '-I' + meson.project_source_root() / layer / 'include'
endforeach
if get_option('b_sanitize') != 'none'
  compiler += '-fsanitize=' + get_option('b_sanitize')
endif
compiler += [clpq_lib.full_path(), '-Wl,-rpath,' + meson.project_build_root(), '-lflint', '-lmpfr', '-lgmp']

test(
  'examples',
  find_program('python3'),
  args: [files('run_examples.py'), meson.project_source_root(), clpq_command, compiler],
  depends: clpq_lib,
  protocol: 'tap',
  suite: 'docs',
  timeout: 300,
)
