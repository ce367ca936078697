fs = import('fs')

# Terms and their syntax, which the reader's fuzzer links as well.
repl_dep = declare_dependency(
  include_directories: '.',
  dependencies: clpq_dep,
  link_with: static_library(
    'clpq-syntax',
    'syntax/lexer.cpp',
    'syntax/operators.cpp',
    'syntax/reader.cpp',
    'syntax/source.cpp',
    'syntax/unicode.cpp',
    'syntax/variable_names.cpp',
    'syntax/writer.cpp',
    'term/atom.cpp',
    'term/bindings.cpp',
    'term/collector.cpp',
    'term/error.cpp',
    'term/heap.cpp',
    'term/inspect.cpp',
    'term/number.cpp',
    'term/record.cpp',
    dependencies: clpq_dep,
  ),
)

prolog_library = ''
foreach name : ['control', 'apply', 'clpq', 'grammar', 'lists', 'plunit', 'program', 'terms']
  prolog_library += fs.read('library' / name + '.pl')
endforeach
on_demand_library = ''
foreach name : ['aggregate', 'apply', 'assoc', 'characters', 'lists', 'ordsets', 'random', 'solutions', 'terms']
  on_demand_library += fs.read('library/on_demand' / name + '.pl')
endforeach
embedded = configure_file(
  input: 'embedded.cpp.in',
  output: 'embedded.cpp',
  configuration: {
    'version': meson.project_version(),
    'library': prolog_library,
    'on_demand': on_demand_library,
    'reference': fs.read('../docs/predicates.md'),
  },
)

clpq_command = executable(
  'clpq',
  embedded,
  'main.cpp',
  'options.cpp',
  'builtins/arithmetic.cpp',
  'builtins/assignment.cpp',
  'builtins/clauses.cpp',
  'builtins/control.cpp',
  'builtins/format.cpp',
  'builtins/functions.cpp',
  'builtins/globals.cpp',
  'builtins/lists.cpp',
  'builtins/polyhedra.cpp',
  'builtins/proofs.cpp',
  'builtins/registry.cpp',
  'builtins/store.cpp',
  'builtins/terms.cpp',
  'builtins/text.cpp',
  'builtins/writing.cpp',
  'constraints/bridge.cpp',
  'constraints/copy.cpp',
  'constraints/names.cpp',
  'constraints/numbers.cpp',
  'constraints/solver.cpp',
  'engine/database.cpp',
  'engine/exceptions.cpp',
  'engine/machine.cpp',
  'engine/output.cpp',
  'engine/predicate.cpp',
  'session/answer.cpp',
  'session/files.cpp',
  'session/help.cpp',
  'session/loader.cpp',
  'session/memory.cpp',
  'session/messages.cpp',
  'session/missing.cpp',
  'session/data_files.cpp',
  'session/mps_files.cpp',
  'session/plot.cpp',
  'session/polyhedron_files.cpp',
  'session/session.cpp',
  'session/statistics.cpp',
  'session/suite.cpp',
  'session/system.cpp',
  'session/watchdog.cpp',
  'toplevel/input.cpp',
  'toplevel/pipe.cpp',
  'toplevel/terminal.cpp',
  'toplevel/toplevel.cpp',
  dependencies: [
    repl_dep,
    terms_dep,
    dependency('fmt', include_type: 'system'),
    dependency('libedit', include_type: 'system'),
    dependency('zlib', include_type: 'system'),
  ],
  install: is_installed,
  install_rpath: installed_rpath,
)
if is_installed
  install_man('clpq.1')
endif
