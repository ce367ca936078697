doctest_dep = declare_dependency(
  compile_args: '-DCLPQ_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  link_with: static_library('doctest-main', 'main.cpp', override_options: 'optimization=0'),
)

foreach folder : ['unit', 'oracle', 'repl', 'fuzz', 'docs']
  if import('fs').exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
