doctest_dep = declare_dependency(
  compile_args: '-DCLPQ_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  link_with: static_library('doctest-main', 'main.cpp', override_options: 'optimization=0'),
)

# A test of the library's inside includes a header by its path from the root.
internals = [include_directories('..'), store_path]

subdir('layers')
subdir('unit')
subdir('oracle')
subdir('fuzz')
if with_python
  subdir('python')
endif
if with_repl
  subdir('repl')
  subdir('docs')
  if swipl_dep.found()
    subdir('swipl')
  endif
endif
