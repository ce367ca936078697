fuzz_targets = {'mps': clpq_dep, 'polyhedron': clpq_dep, 'store': declare_dependency(include_directories: internals, dependencies: session_dep)}
if with_repl
  fuzz_targets += {'reader': repl_dep}
endif

replay_main = static_library('replay-main', 'replay.cpp')
foreach name, subject : fuzz_targets
  if get_option('fuzzers')
    executable('fuzz-' + name, name + '.cpp', dependencies: subject, link_args: '-fsanitize=fuzzer')
  endif
  test(
    name + '-corpus',
    executable('replay-' + name, name + '.cpp', dependencies: subject, link_with: replay_main),
    args: meson.current_source_dir() / name + '_corpus',
    suite: 'fuzz',
    timeout: 120,
  )
endforeach
