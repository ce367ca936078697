qsopt_dep = cxx.find_library(
  'qsopt_ex',
  has_headers: 'qsopt_ex/QSopt_ex.h',
  required: get_option('peers'),
)

executable(
  'clpq-bench',
  'growth.cpp',
  'linear_programs.cpp',
  'main.cpp',
  'polyhedra.cpp',
  'race.cpp',
  'search.cpp',
  qsopt_dep.found() ? 'qsopt_peer.cpp' : [],
  cpp_args: '-DCLPQ_HAVE_QSOPT=@0@'.format(qsopt_dep.found().to_int()),
  dependencies: [support_dep, peer_deps['ppl'], peer_deps['z3'], qsopt_dep],
)
