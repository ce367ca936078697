# What the tests and the benchmark share. A peer is optional: CLPQ_HAVE_<PEER> says if it is here.
support_include = include_directories('..')

support_dep = declare_dependency(
  include_directories: support_include,
  link_with: static_library(
    'support',
    'answer_check.cpp',
    'case_file.cpp',
    'families.cpp',
    'generator_set.cpp',
    'integer_problems.cpp',
    'horn_file.cpp',
    'library.cpp',
    'line_reader.cpp',
    'model.cpp',
    'oracle.cpp',
    'random.cpp',
    include_directories: support_include,
    dependencies: [clpq_inside_dep],
  ),
  dependencies: [clpq_inside_dep],
)

session_dep = declare_dependency(
  link_with: static_library(
    'session',
    'session.cpp',
    'session_questions.cpp',
    dependencies: support_dep,
  ),
  dependencies: support_dep,
)

peer_deps = {}
foreach peer, header : {'ppl': 'ppl.hh', 'z3': 'z3++.h'}
  library = cxx.find_library(peer, has_headers: header, required: get_option('peers'))
  adapter = []
  if library.found()
    adapter = static_library(peer + '-peer', peer + '_peer.cpp', dependencies: support_dep)
  endif
  peer_deps += {
    peer: declare_dependency(
      compile_args: '-DCLPQ_HAVE_@0@=@1@'.format(peer.to_upper(), library.found().to_int()),
      link_with: adapter,
      dependencies: library,
    ),
  }
endforeach
